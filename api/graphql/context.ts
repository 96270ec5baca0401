/** What the resolvers of one operation work with. */
import type { GraphQLError } from 'graphql'
import pLimit from 'p-limit'
import type { PublishedField } from '../../solver/internal.js'
import type { FetchJobs } from '../archives/fetch-jobs.js'
import type { Catalogue } from '../catalogue/catalogue.js'
import type { Results } from '../catalogue/results.js'
import { found, type Adjustment } from '../catalogue/rows.js'
import type { Uploads } from '../import/uploads.js'
import type { AdjustmentFeed } from '../jobs/adjustment-feed.js'
import type { Threads } from '../threads/threads.js'
import { optionalId } from './ids.js'
import { PRICES } from './limits/prices.js'
import { Work } from './limits/work.js'
import { loadersOf, memo } from './loaders.js'

export interface Services {
  catalogue: Catalogue
  resultsOf: (adjustment: Adjustment) => Promise<Results | null>
  fieldOf: (referenceId: number) => Promise<PublishedField>
  feed: AdjustmentFeed
  threads: Threads
  uploads: Uploads
  fetchJobs: FetchJobs
}

export class Context extends Work {
  readonly catalogue: Catalogue
  load: ReturnType<typeof loadersOf>
  readonly oneRootField = pLimit(1)
  readonly fieldErrors: GraphQLError[] = []
  /** By their names in the answer. */
  readonly mutationsDone: string[] = []

  constructor(
    readonly services: Services,
    /** Whether the request carries the token. */
    readonly mayWrite: boolean,
  ) {
    super()
    this.catalogue = services.catalogue
    this.load = loadersOf(this.catalogue, this)
  }

  /** After a change, what was fetched may be out of date. */
  forget(): void {
    this.load = loadersOf(this.catalogue, this)
  }

  async resultsOf(adjustment: Adjustment): Promise<Results | null> {
    return adjustment.status === 'SUCCEEDED' ? this.pacer.shared(this.readResults(adjustment)) : null
  }

  /** The price is the same whether or not the server still has them in memory, so a query fails always or never. */
  private readonly readResults = memo(
    async (adjustment: Adjustment) => {
      const results = await this.inTurn(PRICES.results, () => this.services.resultsOf(adjustment))
      if (results)
        this.spend(PRICES.estimateOfResults * results.estimates.size + PRICES.fitOfResults * results.fits.length)
      return results
    },
    ({ id }) => id,
  )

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
