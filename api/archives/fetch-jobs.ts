/**
 * Fetches that a server runs, one at a time, into its data folder. A job ends with the server, and loses nothing by
 * that: started again, it goes on with the files that are missing.
 */
import { randomUUID } from 'node:crypto'
import { InputError } from '../../solver/internal.js'
import type { Catalogue } from '../catalogue/catalogue.js'
import { refuse } from '../catalogue/rows.js'
import { folderOf } from '../data-folder.js'
import { log } from '../log.js'
import type { Threads } from '../threads/threads.js'
import type { Addresses } from './addresses.js'
import { fetchArchive } from './fetch-archive.js'
import type { FetchRequest } from './fetch-request.js'
import { importFetched } from './import-fetched.js'

/** The operator's. No request can change them. */
export interface ArchiveSettings {
  addresses: Addresses
  timeoutSeconds?: number
}

export interface FetchJob {
  id: string
  request: FetchRequest
  dryRun: boolean
  status: 'RUNNING' | 'SUCCEEDED' | 'FAILED' | 'CANCELLED'
  progress: { stage: string; done: number; total: number }
  /** What is to be downloaded, once that is known. */
  plan: string | null
  failures: string[]
  warnings: string[]
  adjustmentId: number | null
}

export class FetchJobs {
  private running: { cancel: AbortController; ended: Promise<void> } | undefined
  private last: FetchJob | null = null

  constructor(
    private readonly catalogue: Catalogue,
    private readonly threads: Threads,
    private readonly settings: ArchiveSettings,
  ) {}

  /** The one that runs, or else the last since the server started. */
  get latest(): FetchJob | null {
    return this.last
  }

  start(request: FetchRequest, dryRun: boolean): FetchJob {
    if (this.running) throw refuse('A download is under way', 'Wait for its end, or cancel it')
    const job: FetchJob = {
      id: randomUUID(),
      request,
      dryRun,
      status: 'RUNNING',
      progress: { stage: 'Starting', done: 0, total: 0 },
      plan: null,
      failures: [],
      warnings: [],
      adjustmentId: null,
    }
    const cancel = new AbortController()
    const ended = this.run(job, cancel.signal)
      .catch((error: unknown) => (cancel.signal.aborted ? 'CANCELLED' : noteFailure(job, error)))
      .then((status) => {
        job.status = status
        this.running = undefined
      })
    this.running = { cancel, ended }
    this.last = job
    return job
  }

  retry(): FetchJob {
    if (!this.last) throw refuse('There has been no download since the server started', 'Start one')
    return this.start(this.last.request, this.last.dryRun)
  }

  /** Returns when the job has stopped. What it has downloaded and imported stays. */
  async cancel(): Promise<void> {
    this.running?.cancel.abort()
    await this.running?.ended
  }

  private async run(job: FetchJob, signal: AbortSignal): Promise<FetchJob['status']> {
    const { catalogue, threads } = this
    const onProgress = (stage: string, done: number, total: number): void => {
      job.progress = { stage, done, total }
    }
    const fetched = await fetchArchive(job.request, {
      folder: folderOf(catalogue.folder, 'downloads'),
      addresses: this.settings.addresses,
      timeoutSeconds: this.settings.timeoutSeconds,
      dryRun: job.dryRun,
      signal,
      inspect: (file) => threads.run('inspectBytes', file),
      onProgress,
      onPlan: (plan) => (job.plan = plan),
    })
    job.failures.push(...fetched.failures)
    job.warnings.push(...fetched.warnings)
    if (job.dryRun) return job.failures.length > 0 ? 'FAILED' : 'SUCCEEDED'
    // A published field by itself would take the place of the offer to fetch, with nothing to adjust.
    if (!fetched.projectPath) return 'FAILED'

    const { files, warnings, adjustment } = await importFetched(catalogue, threads, fetched, { signal, onProgress })
    const refused = files.filter(({ outcome }) => outcome === 'REFUSED')
    job.failures.push(...refused.map(({ name, message }) => `${name}: ${message}.`))
    job.warnings.push(...warnings.map((warning) => `${warning}.`))
    job.adjustmentId = adjustment?.id ?? null
    return 'SUCCEEDED'
  }
}

function noteFailure(job: FetchJob, error: unknown): 'FAILED' {
  if (!(error instanceof InputError)) log.error({ err: error }, 'A download failed')
  job.failures.push(
    error instanceof InputError ? error.message : "The server failed. The server's log has the details.",
  )
  return 'FAILED'
}
