/** Where the excluded points of a site lie, so that a plot can show them beside those that took part. */
import type { ExcludedSeries } from '../../domain/result.js'
import { frameNamed, positionChange } from '../../geodesy/frames.js'
import { displacement, type Helmert } from '../../geodesy/helmert.js'
import { minus, plus, type Vector3 } from '../../geodesy/vector.js'
import type { SiteModel } from '../model/model.js'
import type { Estimates } from '../normals/estimates.js'
import type { ExcludedPoint } from '../observations/selection.js'

interface Context {
  estimates: Estimates
  frame: string | undefined
  /** Of the solutions that took part, by name. */
  transformations: ReadonlyMap<string, Helmert>
}

/** A point is left out if its solution took no part and had a frame of its own. */
export function excludedSeries(site: SiteModel, points: readonly ExcludedPoint[], context: Context): ExcludedSeries {
  const { estimates, transformations } = context
  const placed = points
    .filter(({ solution, day = solution, isInFrame }) => isInFrame || transformations.has(day))
    .sort((a, b) => a.epoch - b.epoch)
  const offsets = placed.flatMap((point) => {
    const source = { name: point.solution, kind: 'permanent', relative: true } as const
    const origins = site.terms.map((term) => (term.role === 'origin' ? term.at(point.epoch, source) : 0))
    const zero = plus(estimates.positionOf(site), estimates.combine(site, origins))
    return estimates.frameOf(site).toEnu(minus(inAdjustmentFrame(point, context), zero))
  })
  return { epochs: Float64Array.from(placed, ({ epoch }) => epoch), observedEnu: Float64Array.from(offsets) }
}

function inAdjustmentFrame(
  { position, epoch, solution, day = solution, frame: stated }: ExcludedPoint,
  context: Context,
): Vector3 {
  const source = frameNamed(stated ?? '')
  const target = frameNamed(context.frame ?? '')
  const common = source && target ? plus(position, positionChange(source, target, position, epoch, epoch)) : position
  const transformation = context.transformations.get(day)
  return transformation ? minus(common, displacement(transformation, common)) : common
}
