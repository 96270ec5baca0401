/** The reads of one operation. Rows are fetched in batches, so a list costs no more statements than one of its items. */
import DataLoader from 'dataloader'
import { LRUCache } from 'lru-cache'
import { groupBy, sum, type CovarianceRows } from '../../solver/internal.js'
import { adjustmentsWithIds, currentAdjustment } from '../catalogue/adjustments.js'
import { campaignIdsBySolution, campaignLinksOf, campaignPointsOf } from '../catalogue/campaign-results.js'
import type { Catalogue } from '../catalogue/catalogue.js'
import { changesSince } from '../catalogue/changes.js'
import { allDatasets, type DatasetSummary } from '../catalogue/datasets.js'
import { equipmentOfSites } from '../catalogue/equipment.js'
import { eventsOfSites } from '../catalogue/events.js'
import { occupationOverridesOfSites } from '../catalogue/occupation-overrides.js'
import { overridesOfSites } from '../catalogue/overrides.js'
import { inputsOf } from '../catalogue/provenance.js'
import { allReferences } from '../catalogue/references.js'
import type { Estimate, Results } from '../catalogue/results.js'
import type { Adjustment } from '../catalogue/rows.js'
import { findSites } from '../catalogue/sites.js'
import { solutionsWithIds } from '../catalogue/solutions.js'
import { costOfCovarianceRows, costOfSeries, PRICES } from './limits/prices.js'
import type { Work } from './limits/work.js'

/** A batch is read in one go, during which nothing else is served. */
const MOST_KEYS_PER_BATCH = 5000
const MOST_SOLUTIONS_PER_BATCH = 1000
/** The whole covariance of a few hundred stations takes several times as much. */
const KEPT_COVARIANCE_BYTES = 64e6

/** Fetches once for each key. */
export function memo<Args extends unknown[], Value>(
  fetch: (...args: Args) => Value,
  keyOf: (...args: Args) => unknown = () => 0,
) {
  const values = new Map<unknown, Value>()
  return (...args: Args): Value => {
    const key = keyOf(...args)
    if (!values.has(key)) values.set(key, fetch(...args))
    return values.get(key)!
  }
}

const idOfRow = ({ id }: { id: number }): number => id

function batchLoadersOf(catalogue: Catalogue, work: Work) {
  function batched<Key, Value>(fetch: (keys: Key[]) => Promise<Value[]>, maxBatchSize = MOST_KEYS_PER_BATCH) {
    // The items of a long list come in several slices, and a batch waits for them all.
    const batchScheduleFn = (dispatch: () => void): void => void work.pacer.idle().then(dispatch)
    return new DataLoader((keys: readonly Key[]) => work.readRows(() => fetch([...keys])), {
      batchScheduleFn,
      maxBatchSize,
    })
  }
  const byKey = <Key, Row>(fetch: (keys: Key[]) => Promise<Row[]>, keyOf: (row: Row) => Key, maxBatchSize?: number) =>
    batched(async (keys: Key[]) => {
      const rows = new Map((await fetch(keys)).map((row) => [keyOf(row), row]))
      return keys.map((key) => rows.get(key) ?? null)
    }, maxBatchSize)
  const bySite = <Row extends { siteCode: string }>(fetch: (codes: string[]) => Promise<Row[]>) =>
    batched(async (codes: string[]) => {
      const groups = groupBy(await fetch(codes), ({ siteCode }) => siteCode)
      return codes.map((code) => groups.get(code) ?? [])
    })
  return {
    site: byKey(
      (codes: string[]) => findSites(catalogue, { codes }),
      ({ code }) => code,
    ),
    solution: byKey((ids: number[]) => solutionsWithIds(catalogue, ids), idOfRow, MOST_SOLUTIONS_PER_BATCH),
    adjustment: byKey((ids: number[]) => adjustmentsWithIds(catalogue, ids), idOfRow),
    events: batched((codes: string[]) => eventsOfSites(catalogue, codes)),
    equipment: bySite((codes) => equipmentOfSites(catalogue, codes)),
    overrides: bySite((codes) => overridesOfSites(catalogue, codes)),
    occupationOverrides: bySite((codes) => occupationOverridesOfSites(catalogue, codes)),
  }
}

function covarianceReader(work: Work): (estimate: Estimate) => Promise<CovarianceRows> {
  const kept = new LRUCache<Estimate, Promise<CovarianceRows>>({
    maxSize: KEPT_COVARIANCE_BYTES,
    sizeCalculation: (_, { arrays }) => 1 + Float64Array.BYTES_PER_ELEMENT * arrays.covariance.count,
  })
  return (estimate) => {
    work.spend(PRICES.usedCovarianceColumn * estimate.arrays.covariance.columns)
    const rows =
      kept.get(estimate) ??
      work.inTurn(costOfCovarianceRows(estimate), () => estimate.results.covarianceRowsOf(estimate))
    kept.set(estimate, rows)
    return work.pacer.shared(rows)
  }
}

function campaignsBySite(datasets: DatasetSummary[]): Map<string, DatasetSummary[]> {
  const visits = datasets
    .filter(({ kind }) => kind === 'CAMPAIGN')
    .flatMap((campaign) => campaign.siteCodes.map((code) => ({ code, campaign })))
  return new Map([...groupBy(visits, ({ code }) => code)].map(([code, own]) => [code, own.map((one) => one.campaign)]))
}

export function loadersOf(catalogue: Catalogue, work: Work) {
  const campaignIds = memo(() => campaignIdsBySolution(catalogue))
  const datasets = memo(() => allDatasets(catalogue))
  /** What an adjustment took is about as long as the catalogue's list of solutions. */
  async function overSolutions<Value>(times: number, read: () => Promise<Value>): Promise<Value> {
    const solutionCount = sum((await datasets()).map((dataset) => dataset.solutionCount))
    return work.inTurn(times * (PRICES.listOfInputs + PRICES.input * solutionCount), read)
  }
  const inputs = memo(({ id }: Adjustment) => overSolutions(1, () => inputsOf(catalogue, id)), idOfRow)
  const campaignPoints = memo(
    (estimate: Estimate) => work.inTurn(costOfSeries(estimate), () => campaignPointsOf(estimate)),
    (estimate) => estimate,
  )
  return {
    ...batchLoadersOf(catalogue, work),
    current: memo(() => currentAdjustment(catalogue)),
    datasets,
    campaignsBySite: memo(async () => campaignsBySite(await datasets())),
    references: memo(() => allReferences(catalogue)),
    inputs: (adjustment: Adjustment) => work.pacer.shared(inputs(adjustment)),
    changes: memo((adjustment: Adjustment) => overSolutions(2, () => changesSince(catalogue, adjustment)), idOfRow),
    campaignLinks: memo(
      async (results: Results) => campaignLinksOf(results, await campaignIds()),
      (results) => results,
    ),
    campaignPoints: (estimate: Estimate) => work.pacer.shared(campaignPoints(estimate)),
    /** Not kept, since the series of all sites can take hundreds of megabytes. */
    series: (estimate: Estimate) => work.inTurn(costOfSeries(estimate), () => estimate.results.seriesOf(estimate)),
    covarianceRows: covarianceReader(work),
  }
}
