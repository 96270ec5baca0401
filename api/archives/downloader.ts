/** Keeps the files of a folder up to date with an archive. A file that fails leaves its earlier copy, and the others go on. */
import { statSync } from 'node:fs'
import { join } from 'node:path'
import pLimit from 'p-limit'
import { baseName, readBytes, removeIfPresent, sha256Of, writeWhole } from '../../solver/internal.js'
import type { OnProgress } from '../progress.js'
import type { Addresses, AddressName } from './addresses.js'
import { checkDownload, type Contents } from './content-checks.js'
import { asDownloadError, type DownloadError } from './download-error.js'
import { writeRecord, type FetchedFile, type FetchRecord } from './fetch-record.js'
import { HttpClient, MOST_CONNECTIONS, type ClientOptions, type Download, type Version } from './http-client.js'
import { Remarks } from './remarks.js'

/** One file of an archive. */
export interface WantedFile {
  /** Its path in the folder. It is made from checked codes and from dates, and never from what a server says. */
  name: string
  /** As messages call it. */
  subject: string
  address: AddressName
  url: URL
  mostBytes: number
  /** For telling how much will be downloaded, where the server has not said. */
  expectedBytes: number
  /** Changes when the file probably has. It decides where the server tells too little. */
  stamp?: string
  /** Where the project can do without it: what its absence means. */
  ifAbsent?: string
  /** Throws a `DownloadError` unless it is what was asked for. */
  check: (download: Download) => Promise<Contents>
}

export interface DownloaderOptions extends Omit<ClientOptions, 'keepsToHost' | 'onWait'> {
  folder: string
  addresses: Addresses
  /** Nothing is written. */
  dryRun: boolean
  onProgress: OnProgress
}

export class Downloader {
  readonly client: HttpClient
  readonly failures = new Remarks()
  readonly warnings = new Remarks()
  /** The files that are new or changed. */
  readonly tally = { files: 0, bytes: 0 }
  /** A dry run's downloads. */
  private readonly unwritten = new Map<string, Buffer>()
  private readonly oneAtATime = pLimit(1)
  private progress = { done: 0, total: 1 }

  constructor(
    readonly record: FetchRecord,
    private readonly options: DownloaderOptions,
  ) {
    const onWait = (host: string, seconds: number): void =>
      options.onProgress(`Waiting ${seconds} s, as ${host} asks`, this.progress.done, this.progress.total)
    this.client = new HttpClient({ keepsToHost: options.addresses.hasBase, onWait, ...options })
  }

  /** The record of a file that is in the folder as it was downloaded. */
  held(name: string): FetchedFile | undefined {
    const entry = this.record.files[name]
    if (!entry || this.unwritten.has(name)) return entry
    const stats = statSync(this.pathOf(name), { throwIfNoEntry: false })
    if (stats?.size !== entry.bytes) return undefined
    if (stats.mtimeMs !== entry.modifiedMs && sha256Of(this.read(name)) !== entry.sha256) return undefined
    entry.modifiedMs = stats.mtimeMs
    return entry
  }

  read(name: string): Buffer {
    return this.unwritten.get(name) ?? readBytes(this.pathOf(name))
  }

  /** Works through some items, a few at a time. An error stops it once those under way have ended. */
  async each<Item, Outcome>(stage: string, items: readonly Item[], work: (item: Item) => Promise<Outcome>) {
    const limit = pLimit(MOST_CONNECTIONS)
    const progress = { done: 0, total: items.length }
    const errors: unknown[] = []
    this.progress = progress
    if (items.length > 0) this.options.onProgress(stage, 0, items.length)
    const outcomes = await limit.map(items, async (item) => {
      try {
        if (errors.length > 0) return undefined
        const outcome = await work(item)
        this.options.onProgress(stage, ++progress.done, items.length)
        return outcome
      } catch (error) {
        errors.push(error)
        return undefined
      }
    })
    if (errors.length > 0) throw errors[0]
    return outcomes as Outcome[]
  }

  /** Whether the folder has the file as the archive does. It downloads nothing, and in doubt says no. */
  async isCurrent({ name, url, stamp }: WantedFile): Promise<boolean> {
    const entry = this.held(name)
    if (!entry || baseName(entry.url) !== baseName(url.href)) return false
    const known = entry.version
    const sameStamp = stamp !== undefined && stamp === entry.stamp
    try {
      const told = await this.client.head(url)
      const canBeAsked = (known.etag ?? known.lastModified) !== undefined
      const version = told ?? (canBeAsked ? await this.client.peek(url, known) : {})
      return isSameVersion(known, version) ?? sameStamp
    } catch (error) {
      asDownloadError(error)
      return false
    }
  }

  /** The files that are new, or may have changed. */
  async dueAmong(files: readonly WantedFile[]): Promise<WantedFile[]> {
    const held = files.filter(({ name }) => this.held(name))
    const isCurrent = await this.each('Looking for changes', held, (file) => this.isCurrent(file))
    return files.filter((file) => !isCurrent[held.indexOf(file)])
  }

  /** As `dueAmong`, with the sizes that the server tells. A file that it lacks has none. */
  async dueWithSizes(files: readonly WantedFile[]): Promise<WantedFile[]> {
    return this.each('Asking for sizes', await this.dueAmong(files), async (file) => {
      const version = await this.client
        .head(file.url)
        .catch((error: unknown) => (asDownloadError(error).kind === 'absent' ? { bytes: 0 } : undefined))
      return { ...file, expectedBytes: version?.bytes ?? file.expectedBytes }
    })
  }

  /** Returns what kept it from downloading the file, if anything did. */
  async attempt(file: WantedFile): Promise<DownloadError | undefined> {
    try {
      await this.client.get(file.url, file.mostBytes, async (download) => {
        checkDownload(download)
        await this.keep(file, download, await file.check(download))
      })
      return undefined
    } catch (error) {
      return asDownloadError(error)
    }
  }

  async download(file: WantedFile): Promise<void> {
    const error = await this.attempt(file)
    if (error) this.report(file, error)
  }

  /** That an archive never had a file is no failure, if the project can do without it. */
  report({ name, subject, address, url, ifAbsent }: WantedFile, { kind, reason, remedy }: DownloadError): void {
    const ifMoved = this.options.addresses.remedyFor(address)
    if (kind === 'absent') remedy ??= ifMoved
    else remedy ??= kind === 'wrong' ? `Try again later. ${ifMoved}` : 'Try again later'
    if (this.held(name)) this.failures.add({ subject, url, remedy, reason: `${reason}. The earlier copy stays` })
    else if (kind !== 'absent' || !ifAbsent) this.failures.add({ subject, url, remedy, reason })
    else this.warnings.add({ subject, url, remedy, reason: `${reason}. ${ifAbsent}` })
  }

  /** Writes a file that is made from the downloads, unless it is there as it should be. */
  async derive(name: string, text: string): Promise<void> {
    const path = this.pathOf(name)
    const isThere = statSync(path, { throwIfNoEntry: false }) && readBytes(path).toString() === text
    if (!isThere) await writeWhole(path, text)
  }

  async forget(name: string): Promise<void> {
    if (!this.record.files[name]) return
    await removeIfPresent(this.pathOf(name))
    Reflect.deleteProperty(this.record.files, name)
  }

  saveRecord(): Promise<void> {
    return this.oneAtATime(() => (this.options.dryRun ? undefined : writeRecord(this.options.folder, this.record)))
  }

  private pathOf(name: string): string {
    return join(this.options.folder, name)
  }

  private async keep({ name, stamp, url }: WantedFile, download: Download, { sites, lastEpoch }: Contents) {
    const { dryRun } = this.options
    const bytes = name.endsWith('.gz') ? download.bytes : download.unpacked
    const sha256 = sha256Of(bytes)
    if (this.held(name)?.sha256 !== sha256) {
      if (dryRun) this.unwritten.set(name, bytes)
      else await writeWhole(this.pathOf(name), bytes)
      this.tally.files++
      this.tally.bytes += bytes.length
    }
    this.record.files[name] = {
      url: url.href,
      fetchedAt: new Date().toISOString(),
      sha256,
      bytes: bytes.length,
      modifiedMs: dryRun ? 0 : statSync(this.pathOf(name)).mtimeMs,
      version: download.version,
      stamp,
      sites: sites.join(' '),
      lastEpoch,
    }
    await this.saveRecord()
  }
}

/** Undefined where the two cannot tell: a file can change and keep its length. */
function isSameVersion(known: Version, told: Version): boolean | undefined {
  const agreeOn = (key: keyof Version): boolean | undefined =>
    known[key] === undefined || told[key] === undefined ? undefined : known[key] === told[key]
  return agreeOn('bytes') === false ? false : (agreeOn('etag') ?? agreeOn('lastModified'))
}
