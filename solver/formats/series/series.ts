/** What all series have in common: rows that are each one site at one epoch, with a covariance of their own. */
import type { InputError } from '../../support/errors.js'
import { isOnEarth } from '../../geodesy/ellipsoid.js'
import { LocalFrame } from '../../geodesy/local-frame.js'
import { dateOf, type Epoch } from '../../geodesy/time.js'
import { plus, type Vector3 } from '../../geodesy/vector.js'
import { UnplacedSite, type PlaceFinder } from '../../domain/places.js'
import type { Point, SiteLabel, Solution } from '../../domain/records.js'
import type { InputFile } from '../input-file.js'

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
  error(cause: string, remedy?: string): InputError
}

export class Series {
  private readonly points: Point[] = []
  private readonly blocks: number[] = []
  /** By site and epoch. */
  private readonly lineNumbers = new Map<string, Map<Epoch, number>>()
  private readonly origins = new Map<string, { position: Vector3; frame: LocalFrame }>()

  constructor(private readonly file: InputFile) {}

  add(row: Located, label: SiteLabel, epoch: Epoch, position: Vector3, uncertainty: Uncertainty): void {
    const { site } = label
    const { axes, sigmas, correlations: [ab, ac, bc] = [0, 0, 0] } = uncertainty
    if (!isOnEarth(position)) throw row.error(`${site} is not on the Earth's surface at ${position.join(', ')} m`)
    if (!(Math.min(...sigmas) > 0 && arePossible([ab, ac, bc]))) {
      throw row.error(`The sigmas and correlations of ${site} give a covariance that is not positive definite`)
    }
    const lines = this.lineNumbers.get(site) ?? new Map<Epoch, number>()
    const earlier = lines.get(epoch)
    if (earlier !== undefined) {
      throw row.error(`${site} has a row for ${dateOf(epoch)} on line ${earlier} already`, 'Keep one of the two')
    }
    this.lineNumbers.set(site, lines.set(epoch, row.number))

    const [a, b, c] = sigmas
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
      if (!place) throw new UnplacedSite(this.file.name, site)
      return place
    }
    return this.offsetFrom(site, origin, enu)
  }

  finish(more: Partial<Solution> = {}): Solution {
    const { file, points } = this
    if (points.length === 0)
      throw file.error({ cause: 'The file has no rows of coordinates', remedy: 'Check that it is whole' })
    const covariance = { form: 'blocks', values: new Float64Array(this.blocks) } as const
    return { name: file.name, layout: 'series', points, covariance, warnings: file.warnings, ...more }
  }

  private originOf(site: string, find: () => Vector3): { position: Vector3; frame: LocalFrame } {
    let origin = this.origins.get(site)
    if (!origin) {
      const position = find()
      this.origins.set(site, (origin = { position, frame: new LocalFrame(position) }))
    }
    return origin
  }
}
