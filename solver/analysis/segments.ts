/** A site's model as reference frames give theirs: a position and a velocity between each two discontinuities. */
import { yearsBetween, type Epoch } from '../geodesy/time.js'
import { plus, type Vector3 } from '../geodesy/vector.js'
import type { EventResult, SiteResult } from '../domain/result.js'

export interface Segment {
  start: Epoch
  end: Epoch
  /** At the site's `epoch`. */
  position: Vector3
  velocity: Vector3 | null
  /** The factors of the site's terms that make each of the two, in the order of its covariance. */
  positionFactors: number[]
  velocityFactors: number[]
}

/** Where an event breaks the position, and where the velocity. Log, exp and higher polynomials are no straight lines. */
export function breaksOf({ kind, epoch, end, degree }: EventResult): { steps: Epoch[]; turns: Epoch[] } {
  const edges = [epoch, ...(end ? [end] : [])].map((edge) => Date.parse(edge))
  if (kind === 'step' || kind === 'pulse') return { steps: edges, turns: [] }
  return { steps: [], turns: kind === 'ramp' || kind === 'velocity' || degree === 1 ? edges : [] }
}

/** The value at `t0` and the slope of the line that an event follows from `t` on. */
function lineOf(event: EventResult, t: Epoch, t0: Epoch): [number, number] {
  const [start, end] = [Date.parse(event.epoch), event.end ? Date.parse(event.end) : Infinity]
  const { steps, turns } = breaksOf(event)
  if (t < start || steps.length + turns.length === 0) return [0, 0]
  if (t >= end) return [event.kind === 'ramp' ? 1 : 0, 0]
  if (steps.length > 0) return [1, 0]
  const slope = event.kind === 'ramp' ? 1 / yearsBetween(start, end) : 1
  return [slope * yearsBetween(start, t0), slope]
}

/** In order of time, over the span of the site's data. */
export function segmentsOf(site: SiteResult): Segment[] {
  const [first, last, t0] = [site.firstEpoch, site.lastEpoch, site.epoch].map((iso) => Date.parse(iso)) as Vector3
  const breaks = site.events.flatMap((event) => Object.values(breaksOf(event)).flat())
  const starts = [first, ...new Set(breaks.filter((epoch) => epoch > first && epoch <= last))].sort((a, b) => a - b)
  const seasonal = site.seasonal.flatMap(() => [0, 0])
  return starts.map((start, i) => {
    const lines = site.events.map((event) => lineOf(event, start, t0))
    const sum = (base: Vector3, part: 0 | 1): Vector3 =>
      site.events.reduce((total, { amplitude }, k) => plus(total, amplitude, lines[k]![part]), base)
    return {
      start,
      end: starts[i + 1] ?? last,
      position: sum(site.position, 0),
      velocity: site.velocity && sum(site.velocity, 1),
      positionFactors: [1, ...(site.velocity ? [0] : []), ...seasonal, ...lines.map(([value]) => value)],
      velocityFactors: [0, 1, ...seasonal, ...lines.map(([, slope]) => slope)],
    }
  })
}

/** Of things in order of time, the one that is valid at an epoch; before all of them, the first. */
export const validAt = <Item extends { start: Epoch | null }>(items: readonly Item[], epoch: Epoch): Item =>
  items.findLast(({ start }) => start !== null && start <= epoch) ?? items[0]!
