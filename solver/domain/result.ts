/** What an adjustment returns. Metres and years; geocentric unless named Enu; epochs in ISO 8601 unless numbers. */
import type { AutomaticEvent, AutomaticEvidence, CommonStep } from './automatic-events.js'
import type { EulerPole, Profile, StrainTriangle } from './deformation.js'
import type { ErrorEllipse } from '../geodesy/error-ellipse.js'
import type { ModelledEvent } from './event-functions.js'
import type { Helmert, HelmertKinds } from '../geodesy/helmert.js'
import type { Vector3 } from '../geodesy/vector.js'
import type { Origin, SiteEvent, Solution } from './records.js'
import type { DatumMethod, FullSettings, InputKind } from './settings.js'
import type { CampaignResult, HeightDoubt, LocalAxis, SuggestedTie } from './campaigns.js'

export type SiteKind = 'permanent' | 'epoch'

export interface Adjustment {
  /** The content of result.json. */
  result: Result
  /** In the order of `result.sites`. */
  series: SiteSeries[]
  /** Present if it was asked for. */
  covariance?: FullCovariance
  /** One site's rows of the covariance, which is there even where the whole would be too large to ask for. */
  covarianceRows(site: string): CovarianceRows
  /** What a cache spared. */
  reuse?: { inputs: Reuse; partialSums: Reuse }
}

export interface Reuse {
  total: number
  reused: number
}

export interface Statistics {
  /** vᵀPv over the degrees of freedom; 1 where there are none. */
  varianceFactor: number
  /** The formal sigmas are scaled by its root. It is `varianceFactor`, unless that is below 1 on few degrees of freedom. */
  appliedVarianceFactor: number
  degreesOfFreedom: number
  observations: number
  /** Transformations included. */
  unknowns: number
  conditions: number
}

export interface Result extends Statistics {
  formatVersion: 1
  /** The `frame` setting, else the frame that the reference or the inputs state, else a description of what defines the frame. */
  frame: string
  /** Whether any input is marked as simulated. */
  simulated: boolean
  /** The back end that inverted the largest matrix. */
  kernels: string
  referenceEpoch: string
  /** With the defaults filled in. */
  settings: FullSettings
  datum: DatumResult
  /** By code. */
  sites: SiteResult[]
  /** By epoch. */
  solutions: SolutionResult[]
  droppedEvents: DroppedEventResult[]
  /** By site and epoch. */
  outliers: Outlier[]
  /** Empty unless they were asked for. */
  varianceComponents: VarianceComponent[]
  /** By epoch. */
  campaigns: CampaignResult[]
  /** By site. */
  heightDoubts: HeightDoubt[]
  suggestedTies: SuggestedTie[]
  deformation: Deformation
  /** By site and epoch. */
  proposedEvents: ProposedEvent[]
  /** By site, for those with a velocity and a proposal. A result of version 0.1 has none. */
  pendingChanges?: PendingChange[]
  /** Only with `autoEvents`. By site and epoch, exclusions included. */
  automaticEvents?: AutomaticEvent[]
  /** Only with `autoEvents`. By epoch. */
  commonSteps?: CommonStep[]
  warnings: string[]
}

export interface ProposedEvent {
  site: string
  epoch: string
  kind: SiteEvent['kind']
  end?: string
  tauDays?: number
  degree?: number
  cause: string
  origin: Origin
  /** Set where only the antenna's height, number or azimuth changed. */
  setUpOnly?: true
  /** The site's velocity with this event less that without it. Left out where the site has or would have none. */
  velocityEffectEnu?: Vector3
  /** Of one that the test for jumps found. */
  evidence?: JumpEvidence
}

/** What accepting all of a site's proposals would add to its velocity. */
export interface PendingChange {
  site: string
  velocityChangeEnu: Vector3
}

export interface JumpEvidence {
  amplitudeEnu: Vector3
  amplitudeEnuSigma: Vector3
  /** The root of χ² with three degrees of freedom. */
  significance: number
  /** The jump lies between this and the event's epoch. */
  lastEpochBefore: string
  /** A change of equipment within ten days of that time, in words. */
  equipment?: string
}

export interface Outlier {
  site: string
  epoch: string
  solution: string
  residualEnu: Vector3
  /** The largest of its three normalised residuals when it was rejected; null where the user rejected it. */
  test: number | null
  /** Set where only this component is rejected. */
  component?: LocalAxis
}

export interface VarianceComponent {
  name: string
  kind: InputKind
  solutions: number
  /** By which the covariances of these solutions were multiplied. */
  factor: number
  /** Their share of the degrees of freedom. */
  redundancy: number
  /** False where the redundancy was too small, and the factor is that of others. */
  estimated: boolean
}

export interface Deformation {
  /** That of the velocities: the reference epoch. A result of version 0.1 has none, and rests on each site's `velocity`. */
  epoch?: string
  /** Null with fewer than two sites. */
  eulerPole: EulerPole | null
  strain: StrainTriangle[]
  profiles: Profile[]
}

export interface SiteNoise {
  /** In metres. */
  whiteEnu: Vector3
  /** In m/yr^0.25, as for daily sampling. Under `power-law`, of the flicker noise that is as strong at one cycle a year. */
  flickerEnu: Vector3
  /** `network`: the middle of the permanent sites. `assumed`: as the settings state it, or that of ordinary monuments. */
  from: 'site' | 'network' | 'assumed'
  /** In m/√yr. Under `coloured`, only where it is assumed. */
  randomWalkEnu?: Vector3
  /** Under `power-law`: the spectral index κ, and the amplitude in m/yr^(−κ/4). */
  indexEnu?: Vector3
  powerLawEnu?: Vector3
  /** Of a station under `power-law`: more random walk, for steps too small to find and for the uncertainty of the index. */
  allowanceEnu?: Vector3
  /** The share of its noise's variance that a close neighbour would have too. */
  sharedEnu?: Vector3
  spectrum?: NoiseSpectrum
}

/** One-sided power spectral densities in m²·yr, of a station's residuals and of the model that was fitted to them. */
export interface NoiseSpectrum {
  /** In cycles per year. */
  frequencies: number[]
  observedEnu: Vector3[]
  modelEnu: Vector3[]
}

export interface SeasonalAliasing {
  /** How far apart in the year its campaigns fall. */
  spreadDays: number
  /** What the seasonal motion of `stations` would add to its velocity; null where there are none. */
  velocityBiasEnu: Vector3 | null
  stations: string[]
  /** Whether that motion was taken out of its data. */
  corrected: boolean
}

/** Under coloured noise, the formal counterparts of these fields. */
export type Formal<Of> = Pick<Of, Extract<keyof Of, `${string}Sigma`>>

export interface DatumResult {
  method: DatumMethod
  /** The kinds of the minimum constraints; empty under the other methods. */
  parameters: HelmertKinds
  reference: string | null
  /** Estimate less reference. */
  sites: DatumSite[]
  /** Those that screening took out of the datum. */
  rejectedSites: DatumSite[]
}

export interface DatumSite {
  code: string
  positionDifferenceEnu: Vector3
  velocityDifferenceEnu: Vector3 | null
}

export interface SiteResult {
  code: string
  domes: string | null
  kind: SiteKind
  /** Degrees and metres on GRS 80. */
  latitude: number
  longitude: number
  height: number
  /** The reference epoch, or for a site without a velocity the mean epoch of its data. */
  epoch: string
  /** At `epoch`, without seasonal and event terms. */
  position: Vector3
  positionSigma: Vector3
  positionEnuSigma: Vector3
  positionEllipse: ErrorEllipse
  /** Before any change of velocity among the events. */
  velocity: Vector3 | null
  velocitySigma: Vector3 | null
  velocityEnu: Vector3 | null
  velocityEnuSigma: Vector3 | null
  velocityEllipse: ErrorEllipse | null
  /** Set where its own data span too short a time, so that it has a velocity only through a tie. */
  velocityFromTie?: true
  seasonal: SeasonalResult[]
  /** By epoch. */
  events: EventResult[]
  /** In order of time. A result of version 0.1 has none. */
  segments?: SegmentResult[]
  firstEpoch: string
  lastEpoch: string
  /** How many of its coordinate triples took part, and how many were left out by `exclude` events. */
  points: number
  excludedPoints: number
  /** How many of `points` are outliers, which have no weight. */
  rejectedPoints: number
  wrmsEnu: Vector3
  /** Null unless the sigmas hold coloured noise. */
  noise: SiteNoise | null
  formal?: Formal<SiteResult>
  /** Of an epoch site with a velocity. */
  seasonalAliasing: SeasonalAliasing | null
  /** Of a station with enough points a year apart, unless all checks are off. A result of version 0.1 has none. */
  midas?: MidasVelocity
}

/** A robust velocity to compare with the site's `velocityEnu`. */
export interface MidasVelocity {
  velocityEnu: Vector3
  velocityEnuSigma: Vector3
  /** How many pairs of points it rests on. */
  pairs: number
  /** Whether a component differs from the site's by more than the two sigmas allow. */
  disagrees: boolean
}

/**
 * A site's straight line between two steps or changes of velocity. `position` is the point of that line at the site's
 * `epoch`, even where that is outside the segment. Seasonal, log, exp and curved polynomial terms come on top of it.
 */
export interface SegmentResult extends Pick<
  SiteResult,
  Extract<keyof SiteResult, `${'position' | 'velocity'}${string}`>
> {
  /** Null for the first segment. */
  start: string | null
  /** Null for the last segment. */
  end: string | null
}

export interface SeasonalResult {
  periodDays: number
  sin: Vector3
  cos: Vector3
  sinSigma: Vector3
  cosSigma: Vector3
  /** A and φ of A·cos(2π(t − t0)/period − φ), with φ from 0 up to 360. */
  amplitudeEnu: Vector3
  amplitudeEnuSigma: Vector3
  phaseDegEnu: Vector3
  /** At most 180, which means that the phase is unknown. */
  phaseDegEnuSigma: Vector3
  formal?: Formal<SeasonalResult>
}

export interface EventDescription {
  epoch: string
  kind: ModelledEvent['kind']
  end?: string
  tauDays?: number
  degree?: number
  cause?: string
}

/** Amplitudes are in metres, but m/yr for a `velocity` and m/yr^degree for a `polynomial`. */
export interface EventResult extends EventDescription {
  amplitude: Vector3
  amplitudeSigma: Vector3
  amplitudeEnu: Vector3
  amplitudeEnuSigma: Vector3
  formal?: Formal<EventResult>
  /** Of a step, where jumps are tested: the root of χ² with three degrees of freedom, and whether that fails at 95 %. */
  significance?: number
  insignificant?: boolean
  /** Set on an event that `autoEvents` has taken in. */
  automatic?: true
  evidence?: AutomaticEvidence
  /** Of an automatic or insignificant event: the site's velocity with it less that without it. */
  velocityEffectEnu?: Vector3
}

export interface DroppedEventResult extends EventDescription {
  site: string
  action: 'dropped' | 'merged'
  /** The epoch of the event whose amplitude includes this one. */
  mergedInto?: string
  reason: string
}

export interface SolutionResult {
  name: string
  /** Set where it is one day of a table: the name of the table. Of a `joined` day, the first of its files. */
  file?: string
  /** Set where it is one day of the single-station series of an input, which share its transformation. */
  joined?: boolean
  kind: InputKind
  layout: Solution['layout']
  /** The mean of its points' epochs. */
  epoch: string
  points: number
  helmert: HelmertKinds
  /** From the adjustment's frame to the solution's; null where it has none. */
  transformation: Helmert | null
  /** With the sites' parameters held fixed, and so a lower bound. */
  transformationSigma: Helmert | null
  /** The name of its campaign or its permanent series, and the factor that its variance component put on its covariance. */
  group: string
  varianceFactor: number
  /** vᵀPv, after that factor. */
  chiSquare: number
  /** The root of `chiSquare` per coordinate that the transformation leaves; null where it leaves none. */
  sigmaRatio: number | null
  wrmsEnu: Vector3
}

/** One row for each point, by epoch. The Enu arrays hold east, north and up of each row in turn. */
export interface SiteSeries {
  site: string
  /** Milliseconds since 1970. */
  epochs: Float64Array
  /** Indices into `result.solutions`. */
  solutions: Int32Array
  /** The model less the site's `position`. Adding the residual gives the observation in the adjustment's frame. */
  modelEnu: Float64Array
  residualEnu: Float64Array
  /** The input's own times its variance component, less the part that its transformation absorbs. */
  sigmaEnu: Float64Array
  /** 0 for a point in use, −1 for one that the user rejected, and else the value of the test that did. */
  rejection: Float64Array
  /** Present where single components are rejected. `axis` is 0 for east, 1 for north and 2 for up, and `test` as above. */
  rejectedComponents?: { row: number; axis: number; test: number }[]
  /** Present where exclusions took points out. They are not among the rows. */
  excluded?: ExcludedSeries
}

export interface ExcludedSeries {
  epochs: Float64Array
  /** The observation in the adjustment's frame, less the site's `position`. */
  observedEnu: Float64Array
}

export interface Parameter {
  site: string
  /** `position`, `velocity`, `sin 365.25`, `cos 365.25`, or an event's kind and epoch. */
  term: string
  axis: 'X' | 'Y' | 'Z'
}

export interface FullCovariance {
  parameters: Parameter[]
  /** Row-major. The sigmas of the result are the roots of its diagonal. */
  matrix: Float64Array
}

/**
 * Sites fall into groups between which the covariance is zero. Within a group the parameters run site by site, and for
 * each as in the result: position, velocity, sine and cosine of each period, events; X, Y and Z of each.
 */
export interface CovarianceRows {
  group: number
  /** The column of the site's first parameter. */
  offset: number
  columns: number
  /** Row-major. The sigmas of the result are the roots of its diagonal. */
  values: Float64Array
}
