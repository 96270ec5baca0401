/** What resolvers work with. Rows are fetched in batches, so a list costs no more statements than one of its items. */
import DataLoader from 'dataloader'
import { GraphQLError } from 'graphql'
import { groupBy, type CovarianceRows, type PublishedField } from '../../solver/internal.js'
import { adjustmentsWithIds, currentAdjustment } from '../catalogue/adjustments.js'
import { campaignIdsBySolution, campaignLinksOf, campaignPointsOf } from '../catalogue/campaign-results.js'
import type { Catalogue } from '../catalogue/catalogue.js'
import { changesSince } from '../catalogue/changes.js'
import { allDatasets } from '../catalogue/datasets.js'
import { equipmentOfSites } from '../catalogue/equipment.js'
import { eventsOfSites } from '../catalogue/events.js'
import { occupationOverridesOfSites } from '../catalogue/occupation-overrides.js'
import { overridesOfSites } from '../catalogue/overrides.js'
import { inputsOf } from '../catalogue/provenance.js'
import { allReferences } from '../catalogue/references.js'
import type { Estimate, Results } from '../catalogue/results.js'
import { found, type Adjustment } from '../catalogue/rows.js'
import { findSites } from '../catalogue/sites.js'
import { solutionsWithIds } from '../catalogue/solutions.js'
import type { Uploads } from '../import/uploads.js'
import type { AdjustmentFeed } from '../jobs/adjustment-feed.js'
import type { Threads } from '../threads/threads.js'
import { optionalId } from './ids.js'

export interface Services {
  catalogue: Catalogue
  resultsOf: (adjustment: Adjustment) => Promise<Results | null>
  fieldOf: (referenceId: number) => Promise<PublishedField>
  feed: AdjustmentFeed
  threads: Threads
  uploads: Uploads
}

/** What one operation may cost as it runs. An object in a list costs 10, a value in a list 1, and heavier reads more. */
const BUDGET = 2_000_000

function byKey<Key, Row>(
  fetch: (keys: Key[]) => Promise<Row[]>,
  keyOf: (row: Row) => Key,
): DataLoader<Key, Row | null> {
  return new DataLoader(async (keys) => {
    const rows = new Map((await fetch([...keys])).map((row) => [keyOf(row), row]))
    return keys.map((key) => rows.get(key) ?? null)
  })
}

function bySite<Row extends { siteCode: string }>(
  fetch: (codes: string[]) => Promise<Row[]>,
): DataLoader<string, Row[]> {
  return new DataLoader(async (codes) => {
    const groups = groupBy(await fetch([...codes]), ({ siteCode }) => siteCode)
    return codes.map((code) => groups.get(code) ?? [])
  })
}

/** Fetches once for each key. */
function memo<Args extends unknown[], Value>(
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

function loadersOf(catalogue: Catalogue, spend: (cost: number) => void) {
  const idOfRow = ({ id }: { id: number }): number => id
  const campaignIds = memo(() => campaignIdsBySolution(catalogue))
  return {
    site: byKey(
      (codes: string[]) => findSites(catalogue, { codes }),
      ({ code }) => code,
    ),
    solution: byKey((ids: number[]) => solutionsWithIds(catalogue, ids), idOfRow),
    adjustment: byKey((ids: number[]) => adjustmentsWithIds(catalogue, ids), idOfRow),
    events: new DataLoader((codes: readonly string[]) => eventsOfSites(catalogue, codes)),
    equipment: bySite((codes) => equipmentOfSites(catalogue, codes)),
    overrides: bySite((codes) => overridesOfSites(catalogue, codes)),
    occupationOverrides: bySite((codes) => occupationOverridesOfSites(catalogue, codes)),
    campaignLinks: memo(
      async (results: Results) => campaignLinksOf(results, await campaignIds()),
      (results) => results,
    ),
    campaignPoints: memo(
      (estimate: Estimate) => {
        spend(estimate.points / 10)
        return campaignPointsOf(estimate)
      },
      (estimate) => estimate,
    ),
    current: memo(() => currentAdjustment(catalogue)),
    datasets: memo(() => allDatasets(catalogue)),
    references: memo(() => allReferences(catalogue)),
    inputs: memo(({ id }: Adjustment) => {
      spend(10_000)
      return inputsOf(catalogue, id)
    }, idOfRow),
    changes: memo((adjustment: Adjustment) => {
      spend(15_000)
      return changesSince(catalogue, adjustment)
    }, idOfRow),
    covarianceRows: memo(
      (estimate: Estimate): Promise<CovarianceRows> => {
        spend(estimate.arrays.covariance.count / 50)
        return estimate.results.covarianceRowsOf(estimate)
      },
      (estimate) => estimate,
    ),
  }
}

export class Context {
  readonly catalogue: Catalogue
  load!: ReturnType<typeof loadersOf>
  private spent = 0
  private readonly touched = new Set<number>()

  constructor(
    readonly services: Services,
    /** Whether the request carries the token. */
    readonly mayWrite: boolean,
  ) {
    this.catalogue = services.catalogue
    this.forget()
  }

  /** After a change, what was fetched may be out of date. */
  forget(): void {
    this.load = loadersOf(this.catalogue, (cost) => this.spend(cost))
  }

  /** Each event of a subscription is an operation of its own. */
  renew(): void {
    this.forget()
    this.spent = 0
    this.touched.clear()
  }

  spend(cost: number): void {
    this.spent += cost
    if (this.spent <= BUDGET) return
    throw new GraphQLError('The query asks for too much at once. Ask for smaller pages, or for fewer series.', {
      extensions: { code: 'TOO_COSTLY' },
    })
  }

  resultsOf(adjustment: Adjustment): Promise<Results | null> {
    if (adjustment.status === 'SUCCEEDED' && this.touched.size < this.touched.add(adjustment.id).size)
      this.spend(BUDGET / 50)
    return this.services.resultsOf(adjustment)
  }

  /** The one that some results come from, which can have been deleted since. */
  async adjustmentOf({ adjustmentId }: Pick<Results, 'adjustmentId'>): Promise<Adjustment> {
    return found(await this.load.adjustment.load(adjustmentId), 'such adjustment any more')
  }

  /** The results of the adjustment with this id, or else of the current one. Null where there are none. */
  async results(id?: string | null): Promise<Results | null> {
    const wanted = optionalId(id)
    const adjustment =
      wanted === undefined
        ? await this.load.current()
        : found(await this.load.adjustment.load(wanted), `adjustment ${id}`)
    return adjustment && this.resultsOf(adjustment)
  }
}
