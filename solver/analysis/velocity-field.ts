/**
 * A result's velocities at one epoch: in a frame, and relative to a site or a block if one is held fixed. Files, GraphQL
 * and the app all take them from here, so that they cannot disagree.
 */
import type { HeldFixed } from '../domain/continuous-field.js'
import type { EulerPole, Line, Profile } from '../domain/deformation.js'
import type { CovarianceRows, SiteResult } from '../domain/result.js'
import { velocityChange, type FrameName, type PlateName } from '../geodesy/frames.js'
import { siteCode } from '../geodesy/site-code.js'
import type { Epoch } from '../geodesy/time.js'
import { plus } from '../geodesy/vector.js'
import { InputError } from '../support/errors.js'
import { listOf } from '../support/wording.js'
import { Rotation } from './euler-pole.js'
import { fieldPointOf, type FieldPoint, type SiteVelocity } from './horizontal-field.js'
import { profileOf } from './profile.js'
import { hasFirstVelocity, segmentsOf, validAt } from './segments.js'
import { changeOfFrame, relativeVelocity, velocityState, type FrameChange, type VelocityState } from './site-state.js'

export interface FieldSource {
  frame: string
  referenceEpoch: string
  /** By code. */
  sites: ReadonlyMap<string, SiteResult>
  covarianceRows(site: string): CovarianceRows | Promise<CovarianceRows>
  /** The geocentric covariance of a site's `velocity`, from a source that has it without reading the rows. */
  firstVelocityOf?(site: string): Pick<CovarianceRows, 'group' | 'offset'> & { covariance: ArrayLike<number> }
}

export interface FieldOptions {
  /** In milliseconds since 1970. Default: the reference epoch. */
  epoch?: Epoch
  /** Default: the adjustment's own. */
  frame?: FrameName | PlateName
  /** The frame to take the adjustment to be in, if it names no known one. */
  assume?: FrameName
  /** A site whose east, north and up velocities are subtracted. */
  relativeTo?: string
  /** The sites of a block whose rigid rotation is subtracted. */
  poleSites?: readonly string[]
}

export class VelocityField {
  readonly epoch: Epoch
  readonly change: FrameChange
  /** Whether the change of frame rests on `assume`. */
  readonly assumed: boolean
  /** The frame in words. */
  readonly frame: string
  private origin: FieldPoint | undefined
  private block: Rotation | undefined

  private constructor(
    private readonly source: FieldSource,
    private readonly options: FieldOptions,
  ) {
    const { change, assumed, label } = changeOfFrame(source.frame, options.frame, options.assume)
    this.epoch = options.epoch ?? Date.parse(source.referenceEpoch)
    this.change = change
    this.assumed = assumed
    this.frame = label
  }

  static async of(source: FieldSource, options: FieldOptions = {}): Promise<VelocityField> {
    const { relativeTo, poleSites } = options
    if (relativeTo && poleSites)
      throw new InputError({ cause: 'Both a site and a block are held fixed', remedy: 'Choose one of the two' })
    const field = new VelocityField(source, options)
    if (relativeTo) field.origin = await field.originAt(relativeTo)
    if (poleSites) field.block = await field.blockOf(poleSites)
    return field
  }

  /** Whether a site or a block is held fixed. */
  get isRelative(): boolean {
    return this.origin !== undefined || this.block !== undefined
  }

  /** What the velocities are relative to, in words. */
  get label(): string {
    const { frame, origin, options } = this
    if (options.poleSites) return `the rigid block of ${listOf(options.poleSites.map(siteCode))} (pole in ${frame})`
    return origin ? labelRelativeTo(frame, origin.code) : frame
  }

  /** Of the block that is held fixed. */
  get pole(): EulerPole | undefined {
    return this.block?.pole
  }

  get heldFixed(): HeldFixed | undefined {
    if (this.block) return { rotation: this.block.pole.rotation }
    return this.origin && { enu: velocityState(this.origin).enu }
  }

  /** Null for a site without a velocity. */
  async velocityOf(site: SiteResult): Promise<VelocityState | null> {
    if (!site.velocity) return null
    const own = await this.absoluteVelocityOf(site)
    if (this.block) return this.block.residualOf(own)
    return this.origin ? relativeVelocity(own, this.origin) : velocityState(own)
  }

  async profileOf(line: Line, sites: Iterable<SiteResult>): Promise<Profile> {
    const moving = []
    for (const site of sites) {
      const state = await this.velocityOf(site)
      if (state) moving.push({ code: site.code, position: site.position, state })
    }
    return profileOf(line, moving)
  }

  /** Those of the sites that have a velocity, in the frame but with nothing held fixed. */
  async pointsOf(sites: Iterable<SiteResult>): Promise<FieldPoint[]> {
    const points: FieldPoint[] = []
    // One by one, since all sites' rows together are the whole covariance.
    for (const site of sites) if (site.velocity) points.push(await this.pointOf(site))
    return points
  }

  /** Of a site that has a velocity, in the frame but with nothing held fixed. */
  async pointOf(site: SiteResult): Promise<FieldPoint> {
    return this.inFrame(fieldPointOf(site, this.epoch, await this.source.covarianceRows(site.code)))
  }

  /** The same without the rows of the covariance, which are read only where they must be. */
  async absoluteVelocityOf(site: SiteResult): Promise<SiteVelocity> {
    const first = this.source.firstVelocityOf?.(site.code)
    if (!first || !hasFirstVelocity(validAt(segmentsOf(site), this.epoch))) return this.pointOf(site)
    const { group, offset, covariance } = first
    const terms = { group, offset, coefficients: [0, 1] }
    return this.inFrame({ code: site.code, position: site.position, velocity: site.velocity!, covariance, terms })
  }

  private inFrame<Point extends SiteVelocity>(point: Point): Point {
    const { change } = this
    if (!change) return point
    return { ...point, velocity: plus(point.velocity, velocityChange(change.from, change.to, point.position)) }
  }

  private originAt(code: string): Promise<FieldPoint> {
    const site = sitesNamed(this.source.sites, [code])[0]!
    if (site.velocity) return this.pointOf(site)
    throw new InputError({ cause: `${site.code} has no velocity to subtract`, remedy: 'Choose another site' })
  }

  private async blockOf(codes: readonly string[]): Promise<Rotation> {
    const sites = sitesNamed(this.source.sites, codes)
    const still = sites.filter(({ velocity }) => !velocity).map(({ code }) => code)
    if (still.length > 0) {
      throw new InputError({
        cause: `${listOf(still)} ${still.length === 1 ? 'has' : 'have'} no velocity`,
        remedy: 'Choose other sites for the pole',
      })
    }
    const rotation = Rotation.fit(await this.pointsOf(sites))
    if (rotation) return rotation
    throw new InputError({ cause: 'An Euler pole needs two or more sites that lie apart', remedy: 'Choose more sites' })
  }
}

/** The remark on an assumed frame stays at the end. */
export const labelRelativeTo = (frame: string, code: string): string =>
  frame.replace(/(?=, taking)|$/, () => `, relative to ${code}`)

/** Each once, in the order of the codes. */
export function sitesNamed<Site>(
  sites: ReadonlyMap<string, Site>,
  codes: readonly string[],
  where = 'this adjustment',
): Site[] {
  const wanted = [...new Set(codes.map(siteCode))]
  const missing = wanted.filter((code) => !sites.has(code))
  if (missing.length === 0) return wanted.map((code) => sites.get(code)!)
  throw new InputError({ cause: `There is no site ${listOf(missing)} in ${where}`, remedy: 'Check the code' })
}
