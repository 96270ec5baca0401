/** What resolvers pay for their work. The unit is the time of one plain field, which is a microsecond or two. */
import { siteCode, sum } from '../../../solver/internal.js'
import type { Estimate, Results } from '../../catalogue/results.js'

export const PRICES = {
  scannedItem: 0.02,
  sortedItem: 0.5,
  statement: 1500,
  row: 10,
  siteCodeOfRow: 0.125,
  fileRead: 100,
  /** Read from the file of series and covariance. */
  storedNumber: 0.005,
  usedCovarianceColumn: 0.005,
  /** Reading an adjustment's result, and then each of its sites and solutions. */
  results: 35_000,
  estimateOfResults: 50,
  fitOfResults: 3,
  /** Reading the list of what an adjustment took, and each solution in it. */
  listOfInputs: 7000,
  input: 2,
  settings: 100,
  /** Each value in settings or in arguments. */
  parsedValue: 3,
  /** One site's velocity, position or segments at an epoch. */
  velocity: 10,
  position: 40,
  segment: 2,
  /** The covariance between two sites' velocities, and the look that shows that they have none. */
  correlatedPair: 1,
  independentPair: 0.02,
  /** A point of a model, a baseline or an events file. */
  computedPoint: 4,
  termOfPoint: 0.1,
  /** The triangles of strain that one more site makes. */
  strainCorner: 60,
  country: 10,
  publishedField: 20_000,
  /** In a thread, which is shared by all readers: a few fields and one grid of the largest size fit the budget. */
  fittedField: 350_000,
  fittedSite: 150,
  siteOfField: 10,
  interpolatedPlace: 12,
}

export const costOfRows = (rows: readonly unknown[]): number =>
  sum(rows.map((row) => PRICES.row + PRICES.siteCodeOfRow * siteCountOf(row)))

const siteCountOf = (row: unknown): number => (row as { siteCodes?: string[] } | null)?.siteCodes?.length ?? 0

export const costOfSeries = ({ arrays }: Estimate): number =>
  PRICES.fileRead + PRICES.storedNumber * (arrays.series.count + (arrays.excluded?.count ?? 0))

export const costOfCovarianceRows = ({ arrays }: Estimate): number =>
  PRICES.fileRead + PRICES.storedNumber * arrays.covariance.count

export const costOfSegments = ({ events }: Estimate): number => PRICES.segment * (1 + events.length)

export const costOfVelocity = (estimate: Estimate): number => PRICES.velocity + costOfSegments(estimate)

export const costOfPosition = (estimate: Estimate): number => PRICES.position + costOfSegments(estimate)

/** Of the covariance between one site's velocity and those of some others. */
export function costOfPairs({ arrays }: Estimate, otherCount: number): number {
  // A site with a velocity has six columns or more.
  const correlatedCount = Math.min(otherCount, arrays.covariance.columns / 6)
  return PRICES.correlatedPair * correlatedCount + PRICES.independentPair * otherCount
}

/** Of fitting it, besides reading the rows of its sites. */
export function costOfPole({ estimates }: Results, codes: readonly string[] | null | undefined): number {
  const sites = [...new Set(codes?.map(siteCode))].flatMap((code) => estimates.get(code) ?? [])
  return sum(sites.map((site) => costOfVelocity(site) + costOfPairs(site, sites.length)))
}

/** The largest published fields must leave room for their grid. */
const MOST_CHARGED_SITES = 2000

/** Besides the price of any field. */
export const costOfFit = (siteCount: number): number =>
  PRICES.fittedSite * Math.min(siteCount, MOST_CHARGED_SITES) + PRICES.siteOfField * siteCount

export const costOfSettings = (stored: unknown): number => PRICES.settings + costOfValues(stored)

export const costOfValues = (value: unknown): number =>
  typeof value === 'object' && value !== null ? sum(Object.values(value).map(costOfValues)) : PRICES.parsedValue
