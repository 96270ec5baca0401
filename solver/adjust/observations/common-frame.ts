/** Brings the inputs and the reference that state their frames into the adjustment's. */
import { InputError } from '../../support/errors.js'
import { FRAME_NAMES, frameNamed, positionChange, velocityChange, type FrameName } from '../../geodesy/frames.js'
import { plus, vectorAt } from '../../geodesy/vector.js'
import type { Reference } from '../../domain/records.js'
import { quoted } from '../../support/wording.js'
import type { ResolvedSettings } from '../../domain/problem.js'
import type { Warnings } from '../../support/warnings.js'
import type { WeightedSolution } from './load-solutions.js'

/** Changes the solutions' positions in place. `frame` is undefined where nothing says what it is. */
export function toCommonFrame(
  solutions: readonly WeightedSolution[],
  reference: Reference | undefined,
  settings: ResolvedSettings,
  warnings: Warnings,
): { frame: string | undefined; reference: Reference | undefined } {
  const { method } = settings.datum
  // A solution with a transformation of its own has no say in the frame.
  const framing = solutions.filter(({ helmert }) => helmert === '')
  const newest = framing
    .flatMap(({ frame }) => (frame && frameNamed(frame) ? frame : []))
    .sort((a, b) => FRAME_NAMES.indexOf(frameNamed(a)!) - FRAME_NAMES.indexOf(frameNamed(b)!))[0]
  const ofDatum = method === 'none' ? undefined : reference?.frame
  const name = settings.frame ?? ofDatum ?? newest
  const target = frameNamed(name ?? '')

  const sourceOf = (
    stated: string | undefined,
    file: string,
    matters: boolean,
    isReference = false,
  ): FrameName | undefined => {
    const source = frameNamed(stated ?? '')
    if (stated === undefined || stated === name || (source && source === target)) return undefined
    if (source && target) {
      if (matters) warnings.add(`Transformed from ${source} to ${target}`, file)
      return source
    }
    if (!matters) return undefined
    if (name === undefined || isReference) {
      warnings.add(`In the frame ${quoted(stated)}, and used as it stands`, file)
      return undefined
    }
    throw new InputError({
      file,
      cause: `It is in the frame ${quoted(stated)}, and there is no known transformation from that to ${quoted(name)}`,
      remedy: 'Name an ITRF, ETRF or IGS frame for both, or give the adjustment the frame of the file',
    })
  }

  for (const { name: file, frame, helmert, positions, epochs } of solutions) {
    const source = sourceOf(frame, file, helmert === '')
    for (let p = 0; source && p < epochs.length; p++) {
      const position = vectorAt(positions, p)
      positions.set(plus(position, positionChange(source, target!, position, epochs[p]!, epochs[p]!)), 3 * p)
    }
  }
  const source = reference && sourceOf(reference.frame, reference.name, method !== 'none', true)
  const segments = reference?.segments.map((segment) => {
    const { position, velocity, epoch } = segment
    if (!source) return segment
    return {
      ...segment,
      position: plus(position, positionChange(source, target!, position, epoch, epoch)),
      velocity: velocity && plus(velocity, velocityChange(source, target!, position)),
    }
  })

  // What only some inputs state does not name a frame that rests on the others, or on a reference, as well.
  const known =
    settings.frame ?? ofDatum ?? (method === 'none' && framing.every(({ frame }) => frame) ? newest : undefined)
  if (known === undefined && newest !== undefined) {
    warnings.add(
      `Only some inputs state a frame, and the rest are taken to be in ${newest} too. Set "frame" to be sure`,
    )
  }
  return { frame: known, reference: reference && { ...reference, segments: segments! } }
}
