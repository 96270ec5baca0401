/** The CSV tables. Every row names its frame and says whether it is simulated, so that a copied row still does. */
import { csvLines, type Cell } from '../formats/csv.js'
import type { FullCovariance, Result, SiteResult } from '../domain/result.js'

const rounded = (value: number | undefined, decimals: number): Cell =>
  value === undefined ? null : Math.round(value * 10 ** decimals) / 10 ** decimals
/** To 0.1 µm, a tenth of what results are compared to. */
const mm = (metres: number | undefined): Cell => rounded(metres === undefined ? undefined : 1000 * metres, 4)
export const mm3 = (vector: readonly number[] | null): Cell[] => [0, 1, 2].map((axis) => mm(vector?.[axis]))

export const enu = (prefix: string, unit: string): string[] =>
  ['east', 'north', 'up'].map((axis) => `${prefix}_${axis}_${unit}`)
type Provenance = Pick<Result, 'frame' | 'simulated'>
export const provenance = ({ frame, simulated }: Provenance): Cell[] => [frame, simulated ? 'yes' : 'no']

const VELOCITY_COLUMNS = [
  ...['site', 'kind', 'longitude_deg', 'latitude_deg', 'height_m'],
  ...enu('velocity', 'mm_yr'),
  ...enu('sigma', 'mm_yr'),
  ...['correlation_east_north', 'ellipse_major_mm_yr', 'ellipse_minor_mm_yr', 'ellipse_azimuth_deg'],
  ...['epoch', 'x_m', 'y_m', 'z_m', 'first_epoch', 'last_epoch', 'points'],
  ...enu('wrms', 'mm'),
  ...['frame', 'simulated', 'sigmas'],
]

function velocityCells(site: SiteResult, result: Provenance): Cell[] {
  const ellipse = site.velocityEllipse
  return [
    ...[site.code, site.kind, rounded(site.longitude, 6), rounded(site.latitude, 6), rounded(site.height, 3)],
    ...mm3(site.velocityEnu),
    ...mm3(site.velocityEnuSigma),
    ...[
      rounded(ellipse?.correlation, 4),
      mm(ellipse?.semiMajor),
      mm(ellipse?.semiMinor),
      rounded(ellipse?.azimuthDeg, 1),
    ],
    ...[site.epoch, ...site.position.map((value) => rounded(value, 6)), site.firstEpoch, site.lastEpoch, site.points],
    ...mm3(site.wrmsEnu),
    ...provenance(result),
    site.noise ? 'white and flicker' : 'formal',
  ]
}

export const velocityTable = (result: Provenance & Pick<Result, 'sites'>): string =>
  csvLines([VELOCITY_COLUMNS, ...result.sites.map((site) => velocityCells(site, result))])

/** A row of that table, by its headings. */
export const velocityRecord = (site: SiteResult, result: Provenance): Record<string, Cell> =>
  Object.fromEntries(velocityCells(site, result).map((cell, i) => [VELOCITY_COLUMNS[i]!, cell]))

/** One row for each parameter, with the columns in the same order. */
export function* covarianceTable({ parameters, matrix }: FullCovariance, result: Result): Generator<string> {
  const n = parameters.length
  const labels = parameters.map(({ site, term, axis }) => `${site} ${term} ${axis}`)
  yield csvLines([['site', 'term', 'axis', ...labels, 'frame', 'simulated']])
  for (const [i, { site, term, axis }] of parameters.entries()) {
    yield csvLines([[site, term, axis, ...matrix.subarray(i * n, (i + 1) * n), ...provenance(result)]])
  }
}

/** In the form of an events CSV. */
export function proposalTable({ proposedEvents, simulated }: Result): string {
  const rows = proposedEvents.map(({ site, epoch, kind, end, cause, evidence }) => {
    const size = evidence?.amplitudeEnu.map((metres) => (1000 * metres).toFixed(1)).join(' ')
    const details = [
      cause,
      size && `east north up ${size} mm`,
      evidence && `${evidence.significance.toFixed(1)} sigma`,
      evidence?.equipment,
    ]
    return [site, epoch, kind, end, [...details, simulated && 'simulated'].filter(Boolean).join('; ')]
  })
  return csvLines([['site', 'epoch', 'kind', 'end', 'cause'], ...rows])
}
