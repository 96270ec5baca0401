/** What all series have in common: rows that are each one site at one epoch, with a covariance of their own. */
import { isOnEarth } from '../../geodesy/ellipsoid.js'
import { LocalFrame } from '../../geodesy/local-frame.js'
import { dateOf, DAY_MS, type Epoch } from '../../geodesy/time.js'
import { plus, type Vector3 } from '../../geodesy/vector.js'
import { UnplacedSite, type PlaceFinder } from '../../domain/places.js'
import type { Point, SiteLabel, Solution } from '../../domain/records.js'
import { MAX_SIGMA } from '../../domain/value-limits.js'
import type { InputFile } from '../input-file.js'
import type { UnusableRow } from '../unusable-rows.js'
import { discrepancyOf, type PrintedPlace } from './printed-place.js'

export interface Uncertainty {
  axes: 'xyz' | 'enu'
  sigmas: Vector3
  /** First with second, first with third, second with third. */
  correlations?: Vector3
}

/** Whether three correlations can hold together. */
export const arePossible = ([ab, ac, bc]: Vector3): boolean =>
  ab * ab < 1 && 1 + 2 * ab * ac * bc - ab * ab - ac * ac - bc * bc > 0

interface Located {
  readonly number: number
  unusable(cause: string, detail?: string, remedy?: string): UnusableRow
}

/** Between a row's coordinates and its latitude and longitude, in metres: more than rounding, and a damaged row. */
const NOTABLE_DISCREPANCY = 0.003
const GROSS_DISCREPANCY = 1

export class Series {
  private readonly points: Point[] = []
  private readonly blocks: number[] = []
  /** By site and epoch. */
  private readonly lineNumbers = new Map<string, Map<Epoch, number>>()
  private readonly origins = new Map<string, { position: Vector3; frame: LocalFrame }>()
  /** One error for all the rows of a site. */
  private readonly unplaced = new Map<string, UnplacedSite>()
  private readonly discrepancies: { row: Located; point: number; metres: number }[] = []
  /** A day ahead, since a row that gives only its day is dated at noon, in any time zone. */
  private readonly latest = Date.now() + DAY_MS

  constructor(private readonly file: InputFile) {}

  /** Throws an `UnusableRow` for a row that cannot be right. */
  add(
    row: Located,
    label: SiteLabel,
    epoch: Epoch,
    position: Vector3,
    uncertainty: Uncertainty,
    printed?: PrintedPlace,
  ): void {
    const { site } = label
    const { axes, sigmas, correlations = [0, 0, 0] } = uncertainty
    if (epoch > this.latest) throw row.unusable('the date lies in the future', dateOf(epoch), 'Check how it is written')
    if (!isOnEarth(position))
      throw row.unusable("the position is not on the Earth's surface", `${site} at ${position.join(', ')} m`)
    if (!(Math.min(...sigmas) > 0)) throw row.unusable('a sigma is not positive', site)
    if (Math.max(...sigmas) > MAX_SIGMA) throw row.unusable('a sigma is far too large', site)
    if (!arePossible(correlations))
      throw row.unusable('the correlations give a covariance that is not positive definite', site)
    const lines = this.lineNumbers.get(site) ?? new Map<Epoch, number>()
    const earlier = lines.get(epoch)
    if (earlier !== undefined) {
      const detail = `${site} on ${dateOf(epoch)}, as on line ${earlier}`
      throw row.unusable('the site has a row for that epoch already', detail, 'Keep one, or give each its time of day')
    }
    this.lineNumbers.set(site, lines.set(epoch, row.number))

    const metres = printed ? discrepancyOf(position, printed) : 0
    if (metres > NOTABLE_DISCREPANCY) this.discrepancies.push({ row, point: this.points.length, metres })

    const [a, b, c] = sigmas
    const [ab, ac, bc] = correlations
    const block = [a * a, ab * a * b, ac * a * c, ab * a * b, b * b, bc * b * c, ac * a * c, bc * b * c, c * c]
    // A spread is several times slower here.
    this.points.push(Object.assign({}, label, { epoch, position }))
    const xyz = axes === 'xyz' ? block : this.originOf(site, () => position).frame.covarianceToXyz(block)
    for (let e = 0; e < 9; e++) this.blocks.push(xyz[e]!)
  }

  /** The place that lies east, north and up of the site's origin. */
  offsetFrom(site: string, origin: () => Vector3, enu: Vector3): Vector3 {
    const { position, frame } = this.originOf(site, origin)
    return plus(position, frame.toXyz(enu))
  }

  /** As `offsetFrom`, where the file does not say what the origin is. */
  offsetFromUnknown(site: string, placeOf: PlaceFinder | undefined, enu: Vector3): Vector3 {
    const origin = (): Vector3 => {
      const place = placeOf?.(site)
      if (place) return place
      const error = this.unplaced.get(site) ?? new UnplacedSite(this.file.name, site)
      this.unplaced.set(site, error)
      throw error
    }
    return this.offsetFrom(site, origin, enu)
  }

  finish(more: Partial<Solution> = {}): Solution {
    const { file } = this
    if (this.points.length === 0)
      throw file.error({ cause: 'The file has no rows of coordinates', remedy: 'Check that it is whole' })
    const damaged = this.reportDiscrepancies()
    const points = this.points.filter((_, point) => !damaged.has(point))
    const blocks =
      damaged.size > 0 ? this.blocks.filter((_, element) => !damaged.has(Math.floor(element / 9))) : this.blocks
    const covariance = { form: 'blocks', values: new Float64Array(blocks) } as const
    return { name: file.name, layout: 'series', points, covariance, warnings: file.warnings, ...more }
  }

  /** Returns the points to leave out. Where most rows are far off, it is the latitudes and longitudes that are rough. */
  private reportDiscrepancies(): Set<number> {
    const gross = this.discrepancies.filter(({ metres }) => metres > GROSS_DISCREPANCY)
    const damaged = new Set(2 * gross.length < this.points.length ? gross.map(({ point }) => point) : [])
    for (const { row, point, metres } of this.discrepancies) {
      const detail = metres < 1 ? `by ${(1000 * metres).toFixed(0)} mm` : `by ${metres.toFixed(1)} m`
      const { problem } = row.unusable(
        'the printed latitude, longitude or height disagrees with the coordinates',
        detail,
      )
      if (damaged.has(point)) this.file.leaveOut(problem)
      else this.file.repair(problem, 'in doubt, and read by the coordinates')
    }
    return damaged
  }

  private originOf(site: string, find: () => Vector3): { position: Vector3; frame: LocalFrame } {
    let origin = this.origins.get(site)
    if (!origin) {
      const position = find()
      origin = { position, frame: new LocalFrame(position) }
      this.origins.set(site, origin)
    }
    return origin
  }
}
