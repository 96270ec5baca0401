/** One fetch into a folder, from the command line or from the app. */
import { mkdir } from 'node:fs/promises'
import { join } from 'node:path'
import { lock } from 'proper-lockfile'
import { countOf, InputError, sum, worded } from '../../solver/internal.js'
import type { Archive, FetchPlan, Holdings } from './archive.js'
import type { Inspector } from './content-checks.js'
import { sizeInWords } from './download-error.js'
import { Downloader, type DownloaderOptions } from './downloader.js'
import { epn } from './epn.js'
import { readRecord, RECORD_FILE, type ArchiveName } from './fetch-record.js'
import type { FetchRequest } from './fetch-request.js'
import { ngl } from './ngl.js'
import { writeProject } from './project-file.js'

export const ARCHIVES: Record<ArchiveName, Archive> = { ngl, epn }

export const creditOfField = (fileName: string): string | undefined =>
  Object.values(ARCHIVES).find(({ isOwnField }) => isOwnField(fileName))?.credit

/** The lock of a fetch that was killed lapses after this long. */
const STALE_LOCK_MS = 10_000

export interface FetchOptions extends DownloaderOptions {
  inspect: Inspector
  /** Told what will be downloaded, before that starts. */
  onPlan: (plan: string) => void
}

export interface Fetched {
  archive: ArchiveName
  folder: string
  /** Those that the folder has data of. */
  sites: string[]
  /** The choice before this fetch. */
  earlierSites: string[]
  /** Undefined where there is nothing to adjust, and after a dry run. */
  projectPath?: string
  field?: Holdings['field']
  /** The files that were new or had changed. */
  downloaded: { files: number; bytes: number }
  /** What should have been had and was not. */
  failures: string[]
  warnings: string[]
}

export async function fetchArchive(request: FetchRequest, options: FetchOptions): Promise<Fetched> {
  const release = options.dryRun ? undefined : await lockFolder(options.folder)
  try {
    const downloader = new Downloader(readRecord(options.folder), options)
    return await fetchWith(downloader, request, options).finally(() => downloader.client.close())
  } finally {
    await release?.().catch(() => undefined)
  }
}

async function fetchWith(downloader: Downloader, request: FetchRequest, options: FetchOptions): Promise<Fetched> {
  const { folder, addresses, inspect, dryRun, onPlan } = options
  const { archive } = request
  const earlierSites = downloader.record[archive].sites
  const plan = await ARCHIVES[archive].plan({ request, addresses, downloader, inspect })
  if (plan) onPlan(planInWords(plan))
  const { sites, field, project }: Holdings = plan && !dryRun ? await plan.carryOut() : { sites: [] }
  const projectPath = project && (await writeProject(folder, archive, project, downloader))
  await downloader.saveRecord()
  const failures = downloader.failures.list()
  const warnings = downloader.warnings.list()
  return { archive, folder, sites, earlierSites, projectPath, field, downloaded: downloader.tally, failures, warnings }
}

function planInWords({ choice, due, alsoDue }: FetchPlan): string {
  const sizes = due.map(({ expectedBytes }) => expectedBytes).filter((bytes) => bytes > 0)
  const files = sizes.length > 0 ? `${countOf(sizes.length, 'file')}, about ${sizeInWords(sum(sizes))}` : undefined
  const parts = [files, alsoDue].filter((part) => part !== undefined)
  return `${choice}. To download: ${parts.length > 0 ? parts.join(', and ') : 'nothing'}.`
}

async function lockFolder(folder: string): Promise<() => Promise<void>> {
  try {
    await mkdir(folder, { recursive: true })
    return await lock(folder, {
      lockfilePath: join(folder, `${RECORD_FILE}.lock`),
      stale: STALE_LOCK_MS,
      retries: { retries: 12, factor: 1, minTimeout: STALE_LOCK_MS / 10 },
      // Reading a large file can delay the lock's renewal, which is no reason to stop.
      onCompromised: () => undefined,
    })
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ELOCKED') throw worded(error, folder)
    throw new InputError({ file: folder, cause: 'Another fetch is working in this folder', remedy: 'Wait for its end' })
  }
}
