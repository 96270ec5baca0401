/** Brings the inputs and the reference that state their frames into the adjustment's. */
import type { ResolvedSettings } from '../../domain/problem.js'
import type { Reference } from '../../domain/records.js'
import { FRAME_NAMES, frameNamed, positionChange, velocityChange, type FrameName } from '../../geodesy/frames.js'
import { plus, vectorAt } from '../../geodesy/vector.js'
import { throwIfAny, type Fault } from '../../support/errors.js'
import type { Warnings } from '../../support/warnings.js'
import { quoted } from '../../support/wording.js'
import type { WeightedSolution } from './load-solutions.js'

/** Changes the solutions' positions in place. `frame` is undefined where nothing says what it is. */
export function toCommonFrame(
  solutions: readonly WeightedSolution[],
  reference: Reference | undefined,
  settings: ResolvedSettings,
  warnings: Warnings,
): { frame: string | undefined; reference: Reference | undefined } {
  const hasDatum = settings.datum.method !== 'none'
  // A solution with a transformation of its own has no say in the frame.
  const framing = solutions.filter(({ helmert }) => helmert === '').map(({ frame }) => frame)
  const chosen = settings.frame ?? (hasDatum ? reference?.frame : undefined)
  const newest = newestOf(framing)
  const name = chosen ?? newest

  transformSolutions(solutions, name, warnings)
  // What only some inputs state does not name a frame that rests on the others, or on a reference, as well.
  const ofInputs = !hasDatum && framing.every((frame) => frame) ? (newest ?? sharedBy(framing)) : undefined
  const frame = chosen ?? ofInputs
  if (frame === undefined && newest !== undefined) {
    warnings.add(
      `Only some inputs state a frame, and the rest are taken to be in ${newest} too. Set "frame" to be sure`,
    )
  }
  return { frame, reference: reference && transformedReference(reference, name, hasDatum ? warnings : undefined) }
}

/** Of those that can be transformed, in its own spelling. */
function newestOf(frames: readonly (string | undefined)[]): string | undefined {
  const names = [...new Set(frames)].flatMap((name) => (name && frameNamed(name) ? name : []))
  const ageOf = (name: string): number => FRAME_NAMES.indexOf(frameNamed(name)!)
  return names.sort((a, b) => ageOf(a) - ageOf(b))[0]
}

const sharedBy = (frames: readonly (string | undefined)[]): string | undefined =>
  new Set(frames).size === 1 ? frames[0] : undefined

type Route = { from: FrameName; to: FrameName } | 'same' | 'unknown'

function routeBetween(stated: string | undefined, name: string | undefined): Route {
  if (stated === undefined || stated.toUpperCase() === name?.toUpperCase()) return 'same'
  const from = frameNamed(stated)
  const to = frameNamed(name ?? '')
  if (!from || !to) return 'unknown'
  return from === to ? 'same' : { from, to }
}

const asItStands = (frame: string): string => `In the frame ${quoted(frame)}, and used as it stands`

function transformSolutions(
  solutions: readonly WeightedSolution[],
  name: string | undefined,
  warnings: Warnings,
): void {
  const faults = new Map<string, Fault>()
  const routes = new Map(
    [...new Set(solutions.map(({ frame }) => frame))].map((frame) => [frame, routeBetween(frame, name)]),
  )
  for (const solution of solutions) {
    const { frame, helmert } = solution
    const file = solution.file ?? solution.name
    const route = routes.get(frame)!
    if (route === 'same') continue
    if (route !== 'unknown') {
      if (helmert === '') warnings.add(`Transformed from ${route.from} to ${route.to}`, file)
      transformPositions(solution, route.from, route.to)
    } else if (helmert === '' && name !== undefined) faults.set(file, noTransformation(file, frame!, name))
    else if (helmert === '' || (name !== undefined && !helmert.includes('R'))) {
      // Frames that move with a plate differ from an ITRF by a rotation, which only an estimated one takes up.
      warnings.add(asItStands(frame!), file)
    }
  }
  throwIfAny([...faults.values()])
}

const noTransformation = (file: string, stated: string, name: string): Fault => ({
  file,
  cause: `It is in the frame ${quoted(stated)}, and there is no known transformation from that to ${quoted(name)}`,
  remedy:
    'Use files in an ITRF, ETRF or IGS frame, state which of those it is in as the "frame" of its input ' +
    '(--frame on import), or give the adjustment the frame of the file',
})

function transformPositions({ positions, epochs }: WeightedSolution, from: FrameName, to: FrameName): void {
  for (let p = 0; p < epochs.length; p++) {
    const position = vectorAt(positions, p)
    positions.set(plus(position, positionChange(from, to, position, epochs[p]!, epochs[p]!)), 3 * p)
  }
}

/** There are no warnings of a reference that the datum does not rest on. */
function transformedReference(
  reference: Reference,
  name: string | undefined,
  warnings: Warnings | undefined,
): Reference {
  const route = routeBetween(reference.frame, name)
  if (route === 'same') return reference
  if (route === 'unknown') {
    const consequence = `The results follow it, although they are labelled ${quoted(name ?? '')}`
    const remedy = 'State which ITRF or ETRF it is in, or leave the adjustment\'s "frame" out'
    warnings?.add(`${asItStands(reference.frame!)}. ${consequence}. ${remedy}`, reference.name)
    return reference
  }
  const { from, to } = route
  warnings?.add(`Transformed from ${from} to ${to}`, reference.name)
  const segments = reference.segments.map((segment) => {
    const { position, velocity, epoch } = segment
    return {
      ...segment,
      position: plus(position, positionChange(from, to, position, epoch, epoch)),
      velocity: velocity && plus(velocity, velocityChange(from, to, position)),
    }
  })
  return { ...reference, segments }
}
