/** The sites' events, seasonal terms and noise as CSV. A change of frame or of epoch leaves all three as they are. */
import type { EventResult, Result, SeasonalResult, SiteResult } from '../domain/result.js'
import { csvLines, type Cell } from '../formats/csv.js'
import type { Vector3 } from '../geodesy/vector.js'
import { enu, mm3, provenance, rounded, type Provenance } from './cells.js'
import { noiseModelOf } from './noise-model.js'

type Context = Provenance & Pick<Result, 'referenceEpoch'>
type Columns<Row> = [headings: string[], cellsOf: (row: Row) => Cell[]][]

function table<Row>(columns: Columns<Row>, rows: readonly Row[], context: Context): string {
  const shared = [context.referenceEpoch, ...provenance(context)]
  return csvLines([
    [...columns.flatMap(([headings]) => headings), 'reference_epoch', 'frame', 'simulated'],
    ...rows.map((row) => [...columns.flatMap(([, cellsOf]) => cellsOf(row)), ...shared]),
  ])
}

const axes = (prefix: string): string[] => ['east', 'north', 'up'].map((axis) => `${prefix}_${axis}`)

const rounded3 = (vector: Vector3 | undefined, decimals: number): Cell[] =>
  [0, 1, 2].map((axis) => rounded(vector?.[axis], decimals))

/** Of an amplitude that is given in millimetres. */
export function amplitudeUnitOf({ kind, degree = 1 }: EventResult): string {
  if (kind !== 'velocity' && kind !== 'polynomial') return 'mm'
  return degree === 1 ? 'mm/yr' : `mm/yr^${degree}`
}

export type SiteEventResult = EventResult & { site: SiteResult }
export type SiteSeasonalResult = SeasonalResult & { site: SiteResult }

export const eventsOf = (sites: readonly SiteResult[]): SiteEventResult[] =>
  sites.flatMap((site) => site.events.map((event) => ({ ...event, site })))

export const seasonalTermsOf = (sites: readonly SiteResult[]): SiteSeasonalResult[] =>
  sites.flatMap((site) => site.seasonal.map((term) => ({ ...term, site })))

/** The first seven are those of an events file. */
const EVENT_COLUMNS: Columns<SiteEventResult> = [
  [['site', 'epoch', 'kind', 'end'], ({ site, epoch, kind, end }) => [site.code, epoch, kind, end]],
  [['cause', 'tauDays', 'degree'], ({ cause, tauDays, degree }) => [cause, tauDays, degree]],
  [axes('amplitude'), ({ amplitudeEnu }) => mm3(amplitudeEnu)],
  [axes('sigma'), ({ amplitudeEnuSigma }) => mm3(amplitudeEnuSigma)],
  [['unit'], (event) => [amplitudeUnitOf(event)]],
  [['significance'], (event) => [rounded(significanceOf(event), 2)]],
  [['automatic'], ({ automatic }) => [automatic ? 'yes' : 'no']],
  [['sigmas'], ({ site }) => [noiseModelOf(site)]],
]

export const significanceOf = ({ significance, evidence }: EventResult): number | undefined =>
  significance ?? evidence?.significance

const SEASONAL_COLUMNS: Columns<SiteSeasonalResult> = [
  [['site', 'period_days'], ({ site, periodDays }) => [site.code, periodDays]],
  [enu('amplitude', 'mm'), ({ amplitudeEnu }) => mm3(amplitudeEnu)],
  [enu('sigma_amplitude', 'mm'), ({ amplitudeEnuSigma }) => mm3(amplitudeEnuSigma)],
  [enu('phase', 'deg'), ({ phaseDegEnu }) => rounded3(phaseDegEnu, 2)],
  [enu('sigma_phase', 'deg'), ({ phaseDegEnuSigma }) => rounded3(phaseDegEnuSigma, 2)],
  [['sigmas'], ({ site }) => [noiseModelOf(site)]],
]

const NOISE_COLUMNS: Columns<SiteResult> = [
  [['site', 'kind', 'sigmas', 'from'], (site) => [site.code, site.kind, noiseModelOf(site), site.noise?.from]],
  [enu('wrms', 'mm'), ({ wrmsEnu }) => mm3(wrmsEnu)],
  [enu('white', 'mm'), ({ noise }) => mm3(noise?.whiteEnu)],
  [enu('flicker', 'mm'), ({ noise }) => mm3(noise?.flickerEnu)],
  [enu('power_law', 'mm'), ({ noise }) => mm3(noise?.powerLawEnu)],
  [axes('index'), ({ noise }) => rounded3(noise?.indexEnu, 3)],
  [enu('random_walk', 'mm'), ({ noise }) => mm3(noise?.randomWalkEnu)],
  [enu('allowance', 'mm'), ({ noise }) => mm3(noise?.allowanceEnu)],
  [axes('shared'), ({ noise }) => rounded3(noise?.sharedEnu, 3)],
]

export const eventTable = (sites: readonly SiteResult[], context: Context): string =>
  table(EVENT_COLUMNS, eventsOf(sites), context)

export const seasonalTable = (sites: readonly SiteResult[], context: Context): string =>
  table(SEASONAL_COLUMNS, seasonalTermsOf(sites), context)

export const noiseTable = (sites: readonly SiteResult[], context: Context): string =>
  table(NOISE_COLUMNS, sites, context)
