/** The weekly combined solutions of the EUREF Permanent Network: their names, and where they lie. */
import { dateOf, DAY_MS, InputError } from '../../solver/internal.js'
import { asFolder } from './addresses.js'
import type { FetchContext } from './archive.js'
import { checkContent } from './content-checks.js'
import { asDownloadError, cutOff, DownloadError } from './download-error.js'
import type { WantedFile } from './downloader.js'
import type { Version } from './http-client.js'
import { listFolder } from './listing.js'

export const WEEKLY_FOLDER = 'epn/weekly'

const GPS_START = Date.UTC(1980, 0, 6)
const WEEK_MS = 7 * DAY_MS
const FIRST_WEEK = 834
/** The weeks before it were reprocessed, and have another name. */
const FIRST_OPERATIONAL_WEEK = 2238
const DEFAULT_WEEKS = 3 * 52
const MOST_SUBFOLDERS = 8
const MOST_WEEKLY_BYTES = 200e6
const USUAL_WEEKLY_BYTES = 5e6

export const weekOf = (epoch: number): number => Math.floor((epoch - GPS_START) / WEEK_MS)
export const sundayOf = (week: number): number => GPS_START + week * WEEK_MS
export const weekInWords = (week: number): string => `${week} (${dateOf(sundayOf(week))})`

export const weeksFrom = (first: number, last = weekOf(Date.now())): number[] =>
  Array.from({ length: Math.max(0, last - first + 1) }, (_, i) => first + i)

function fileNameOf(week: number): string {
  const year = new Date(sundayOf(week)).getUTCFullYear()
  const day = String(1 + (sundayOf(week) - Date.UTC(year, 0)) / DAY_MS).padStart(3, '0')
  return `EUR0${week < FIRST_OPERATIONAL_WEEK ? 'E03' : 'OPS'}SNX_${year}${day}0000_07D_07D_SOL.SNX.gz`
}

const weeklyName = (week: number): string => `${WEEKLY_FOLDER}/${fileNameOf(week)}`

const folderOf = ({ addresses }: FetchContext, week: number): URL =>
  asFolder(addresses.urlOf('epn-weekly', String(week).padStart(4, '0')))

export interface HeldWeek {
  week: number
  sites: Set<string>
}

/** The weeks that the folder holds, in order. */
export function heldWeeks({ downloader }: FetchContext): HeldWeek[] {
  return weeksFrom(FIRST_WEEK).flatMap((week) => {
    const sites = downloader.held(weeklyName(week))?.sites.split(' ')
    return sites ? { week, sites: new Set(sites) } : []
  })
}

/** Without `last` they run on to today. A request without dates stays with the earlier ones, or takes the last three years. */
export async function weeksAskedFor(context: FetchContext): Promise<{ first: number; last?: number }> {
  const { from, to } = context.request
  const earlier = context.downloader.record.epn.weeks
  if (earlier && from === undefined && to === undefined) return earlier
  const last = to === undefined ? undefined : weekOf(Date.parse(to))
  const given = from === undefined ? undefined : weekOf(Date.parse(from))
  const kept = earlier && earlier.first <= (last ?? Infinity) ? earlier.first : undefined
  const first = Math.max(FIRST_WEEK, given ?? kept ?? (last ?? (await newestWeek(context))) - DEFAULT_WEEKS)
  if (first <= Math.min(last ?? Infinity, weekOf(Date.now()))) return { first, last }
  throw new InputError({
    cause: 'The EPN has no weeks between those dates',
    remedy: `Give dates from ${dateOf(sundayOf(FIRST_WEEK))} to today`,
  })
}

async function newestWeek(context: FetchContext): Promise<number> {
  const names = await listFolder(context.downloader.client, new URL('..', folderOf(context, FIRST_WEEK)))
  const weeks = Array.isArray(names)
    ? names.filter((name) => /^\d{4}\/?$/.test(name)).map((name) => parseInt(name))
    : []
  return Math.min(weekOf(Date.now()), ...(weeks.length > 0 ? [Math.max(...weeks)] : []))
}

export function weeklyFile(context: FetchContext, week: number, subfolder = ''): WantedFile {
  const name = weeklyName(week)
  return {
    name,
    subject: `week ${weekInWords(week)}`,
    address: 'epn-weekly',
    url: new URL(subfolder + fileNameOf(week), folderOf(context, week)),
    mostBytes: MOST_WEEKLY_BYTES,
    expectedBytes: USUAL_WEEKLY_BYTES,
    stamp: 'final',
    ifAbsent: 'The project goes without it',
    check({ unpacked: bytes }) {
      if (bytes.toString('latin1', 0, 5) === '%=SNX' && !bytes.subarray(-200).includes('%ENDSNX')) throw cutOff()
      return checkContent(context.inspect({ name, bytes }), { content: ['solution'] })
    },
  }
}

export interface Located {
  week: number
  file: WantedFile
  /** `current` needs no download. */
  state: 'current' | 'due' | DownloadError
}

/** Looks where an earlier fetch found it, in the week's folder, and in the folders within that. */
export async function locateWeek(context: FetchContext, week: number): Promise<Located> {
  const { downloader } = context
  const earlierUrl = downloader.held(weeklyName(week))?.url
  const earlierSubfolder = /\/\d{4}\/(\w[\w.-]*\/)[^/]+$/.exec(earlierUrl ?? '')?.[1]
  const usual = weeklyFile(context, week, earlierSubfolder)
  if (await downloader.isCurrent(usual)) return { week, file: usual, state: 'current' }

  const look = async (file: WantedFile): Promise<Located> => {
    const { client } = downloader
    try {
      const { bytes }: Version = (await client.head(file.url)) ?? (await client.peek(file.url))
      return { week, file: { ...file, expectedBytes: bytes ?? file.expectedBytes }, state: 'due' }
    } catch (error) {
      return { week, file, state: asDownloadError(error) }
    }
  }
  const found = await look(usual)
  if (!isAbsent(found)) return found
  const names = await listFolder(downloader.client, folderOf(context, week))
  if (names instanceof DownloadError && names.kind === 'unreachable') return { week, file: usual, state: names }
  // Not every listing marks its folders with a slash.
  const listed = Array.isArray(names) ? names.filter((name) => name.endsWith('/') || !name.includes('.')) : []
  const subfolders = ['', ...listed.slice(0, MOST_SUBFOLDERS).map((name) => name.replace(/\/?$/, '/'))]
  for (const subfolder of subfolders.filter((name) => name !== (earlierSubfolder ?? ''))) {
    const within = await look(weeklyFile(context, week, subfolder))
    if (!isAbsent(within)) return within
  }
  return found
}

export const isAbsent = ({ state }: Located): boolean => state instanceof DownloadError && state.kind === 'absent'
