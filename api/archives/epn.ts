/** The EUREF Permanent Network: weekly solutions, with the multi-year solution as their datum, its discontinuities and the logs. */
import {
  baseName,
  countOf,
  LONG_NAME,
  readReference,
  RECOMMENDED_SETTINGS,
  siteCode,
  type ProjectContent,
  type Reference,
} from '../../solver/internal.js'
import type { Archive, FetchContext, Holdings } from './archive.js'
import { ARCHIVE_FRAME, checkContent, checkFrameOfAddress } from './content-checks.js'
import { DownloadError, sizeInWords } from './download-error.js'
import type { WantedFile } from './downloader.js'
import {
  chosenCodes,
  LEAST_DATUM_SITES,
  logFile,
  logName,
  longNamesOf,
  reportUnknown,
  stationsIn,
  USUAL_LOG_BYTES,
} from './epn-sites.js'
import {
  heldWeeks,
  isAbsent,
  locateWeek,
  weekInWords,
  weeklyFile,
  WEEKLY_FOLDER,
  weeksAskedFor,
  weeksFrom,
  weekOf,
  type Located,
} from './epn-weeks.js'
import { codesNamedIn } from './fetch-request.js'
import { listFolder } from './listing.js'
import type { Station } from './stations.js'

const CREDIT =
  'Weekly and multi-year solutions and site logs: EUREF Permanent GNSS Network (epncb.oma.be) and its stations'

/** The archive's name moves with each release. This one stays, so that a project that was edited still finds it. */
const MULTI_YEAR = `epn/multi-year.${ARCHIVE_FRAME}.ssc`
const DISCONTINUITIES = 'epn/EPN_discontinuities.snx'
/** The releases in other frames have that at the end of their names. */
const RELEASE_NAME = /^EUR0OPSSNX_\d{7}_\d{7}_00U_SOL\.SSC(\.gz)?$/
/** For a folder without a listing. */
const KNOWN_RELEASE = 'EUR0OPSSNX_1996001_2026115_00U_SOL.SSC'
const MOST_TABLE_BYTES = 64e6

export const epn: Archive = {
  credit: CREDIT,
  isOwnField: (name) => name === MULTI_YEAR || RELEASE_NAME.test(baseName(name)),
  async plan(context) {
    const { downloader } = context
    const asked = await weeksAskedFor(context)
    const weeks = weeksFrom(asked.first, Math.min(asked.last ?? Infinity, weekOf(Date.now())))
    const located = await downloader.each('Looking for weeks', weeks, (week) => locateWeek(context, week))
    reportMissing(context, located)
    const dueWeeks = located.filter(({ state }) => state === 'due').map(({ file }) => file)
    const available = located.filter(({ state }) => !(state instanceof DownloadError))

    const multiYear = await multiYearFile(context)
    // Where a server tells nothing of them, the small files are taken to change with a new week or a new release.
    const stamp = `${multiYear.stamp} ${available.at(-1)?.week}`
    const tables = [multiYear, discontinuitiesFile(context, stamp)]
    const dueTables = await downloader.dueWithSizes(tables)
    return {
      choice: `${countOf(available.length, 'weekly solution')} of the EPN, in the weeks ${weekInWords(weeks[0]!)} to ${weekInWords(available.at(-1)?.week ?? weeks.at(-1)!)}`,
      due: [...dueTables, ...dueWeeks],
      alsoDue: logsInWords(context),
      async carryOut() {
        await downloader.each('Downloading the multi-year solution', dueTables, (file) => downloader.download(file))
        const reference = downloader.held(MULTI_YEAR) && readReference(MULTI_YEAR, downloader.read(MULTI_YEAR))
        // The last week shows whether the named sites exist, before gigabytes are spent on a misspelt code.
        await downloader.each('Downloading the last week', dueWeeks.slice(-1), (file) => downloader.download(file))
        if (namesOnlyUnknownSites(context, reference)) return { sites: [] }
        if (available.length > 0) downloader.record.epn.weeks = asked
        await downloader.each('Downloading weeks', dueWeeks.slice(0, -1), (file) => downloader.download(file))
        return holdingsOf(context, reference, stamp)
      },
    }
  },
}

/** A combined solution appears some weeks after its data, so that the last ones lack is no fault. */
function reportMissing({ downloader, addresses, request }: FetchContext, located: readonly Located[]): void {
  const exists = (one: Located): boolean => !isAbsent(one) || downloader.held(one.file.name) !== undefined
  const firstExpected = request.from === undefined ? Math.max(0, located.findIndex(exists)) : 0
  const lastFound = located.findLastIndex(exists)
  for (const { file, state } of located.slice(firstExpected, lastFound + 1))
    if (state instanceof DownloadError) downloader.report(file, state)
  const next = located[lastFound + 1]
  if (!next) return
  const { subject, url } = next.file
  if (lastFound < 0) {
    const remedy = `Check the dates. ${addresses.remedyFor('epn-weekly')}`
    downloader.failures.add({
      subject,
      url,
      reason: 'The archive has neither this week nor any later one that was asked for',
      remedy,
    })
  } else if (request.to !== undefined) {
    const reason = 'The archive does not have this week or the later ones, which may not be published yet'
    downloader.warnings.add({ subject, url, reason })
  }
}

async function multiYearFile({ addresses, downloader, inspect }: FetchContext): Promise<WantedFile> {
  let url = addresses.urlOf('epn-multi-year')
  if (url.pathname.endsWith('/')) {
    const names = await listFolder(downloader.client, url)
    const listed = Array.isArray(names) ? names.filter((name) => RELEASE_NAME.test(name)) : []
    const lastDayOf = (name: string): number => Number(name.split('_')[2])
    const newest = listed.sort((a, b) => lastDayOf(b) - lastDayOf(a) || a.length - b.length)[0]
    const earlier = downloader.held(MULTI_YEAR)?.stamp ?? ''
    url = new URL(newest ?? (RELEASE_NAME.test(earlier) ? earlier : KNOWN_RELEASE), url)
    if (!newest) {
      const reason = `The folder of the multi-year solution lists no release, so ${baseName(url.pathname)} is asked for`
      downloader.warnings.add({
        reason,
        remedy: 'For a newer one, give the address of the file itself as epn-multi-year',
      })
    }
  }
  return {
    name: MULTI_YEAR,
    subject: 'the multi-year solution',
    address: 'epn-multi-year',
    url,
    mostBytes: MOST_TABLE_BYTES,
    expectedBytes: 400e3,
    stamp: baseName(url.pathname),
    check({ unpacked: bytes, url: finalUrl }) {
      checkFrameOfAddress(finalUrl)
      return checkContent(inspect({ name: MULTI_YEAR, bytes }), { content: ['reference'] })
    },
  }
}

const discontinuitiesFile = ({ addresses, inspect }: FetchContext, stamp: string): WantedFile => ({
  name: DISCONTINUITIES,
  subject: 'the list of discontinuities',
  address: 'epn-discontinuities',
  url: addresses.urlOf('epn-discontinuities'),
  mostBytes: MOST_TABLE_BYTES,
  expectedBytes: 200e3,
  stamp,
  ifAbsent: 'The steps come from the logs and from the adjustment itself',
  check: ({ unpacked: bytes }) =>
    checkContent(inspect({ name: DISCONTINUITIES, bytes }), { content: ['events', 'equipment'] }),
})

/** The sites are chosen only once the weeks are there, so their number is not known yet. */
function logsInWords({ request, downloader }: FetchContext): string | undefined {
  const earlier = downloader.record.epn.sites
  const addsSites = earlier.length === 0 || codesNamedIn(request).some((code) => !earlier.includes(code))
  return addsSites ? `a log of about ${sizeInWords(USUAL_LOG_BYTES)} for each site` : undefined
}

function namesOnlyUnknownSites(context: FetchContext, reference: Reference | undefined): boolean {
  const { request, downloader } = context
  const named = codesNamedIn(request)
  if (!reference || named.length === 0 || (request.box ?? request.region) || downloader.record.epn.sites.length > 0)
    return false
  const inWeeks = heldWeeks(context).flatMap((week) => [...week.sites])
  const known = [...new Set([...reference.segments.map(({ site }) => site), ...inWeeks])]
  if (named.some((code) => known.includes(code))) return false
  for (const code of named) reportUnknown(context, code, known)
  return true
}

async function downloadLogs(context: FetchContext, codes: string[], stations: Station[], stamp: string) {
  const { downloader } = context
  const lastWeek = weeklyFile(context, heldWeeks(context).at(-1)!.week).name
  const mentioning = [lastWeek, DISCONTINUITIES, MULTI_YEAR].filter((name) => downloader.held(name))
  const longNames = longNamesOf(context, stations, mentioning)
  const files = codes.flatMap((code) => {
    const longName = longNames.get(code)
    if (longName) return logFile(context, longName, stamp)
    const remedy = 'Name the site by its nine characters, as in GOPE00CZE'
    downloader.warnings.add({ subject: code, reason: 'No log is asked for, since no file has the long name', remedy })
    return []
  })
  await downloader.each('Downloading site logs', await downloader.dueAmong(files), (file) => downloader.download(file))
}

async function holdingsOf(context: FetchContext, reference: Reference | undefined, stamp: string): Promise<Holdings> {
  const { request, downloader } = context
  const release = downloader.held(MULTI_YEAR)?.stamp ?? ''
  const field = reference && { path: MULTI_YEAR, name: RELEASE_NAME.test(release) ? `epn/${release}` : MULTI_YEAR }
  const weeks = heldWeeks(context)
  if (weeks.length === 0) return { sites: [], field }

  const stations = stationsIn(reference, weeks)
  const codes = chosenCodes(context, stations, weeks)
  if (codes.length === 0) return { sites: [], field }
  const choice = downloader.record.epn
  for (const code of choice.sites) if (!codes.includes(code)) await downloader.forget(logName(code))
  choice.sites = codes
  for (const name of request.sites) if (LONG_NAME.test(name)) choice.longNames[siteCode(name)] = name
  await downloadLogs(context, codes, stations, stamp)

  const events = [
    ...(downloader.held(DISCONTINUITIES) ? [DISCONTINUITIES] : []),
    ...(codes.some((code) => downloader.held(logName(code))) ? [logName('*')] : []),
  ]
  const hasDatum = stations.filter(({ code }) => codes.includes(code)).length >= LEAST_DATUM_SITES
  if (!hasDatum) {
    const reason =
      'Too few of the sites have a multi-year solution here, so the weeks keep the datum that they come with'
    downloader.warnings.add({ reason })
  }
  return { sites: codes, field, project: projectOf(codes, events, hasDatum) }
}

function projectOf(codes: string[], events: string[], hasDatum: boolean): Holdings['project'] {
  const input: ProjectContent['inputs'][number] = {
    kind: 'permanent',
    name: 'EPN weekly solutions',
    files: [`${WEEKLY_FOLDER}/*.SNX.gz`],
    frame: ARCHIVE_FRAME,
  }
  return {
    content: {
      frame: ARCHIVE_FRAME,
      credit: [CREDIT],
      sites: codes,
      inputs: [hasDatum ? { ...input, helmert: 'TRS' } : { ...input, helmert: '', removeConstraints: false }],
      events: events.length > 0 ? events : undefined,
      datum: hasDatum
        ? { method: 'minimum-constraints', reference: MULTI_YEAR, parameters: 'TRS' }
        : { method: 'none' },
      ...RECOMMENDED_SETTINGS,
    },
    comments: {
      heading: 'Weekly combined solutions of the EUREF Permanent Network.',
      keys: {
        frame: 'The weekly and the multi-year solutions are in this frame, or in an update that shares its datum.',
        sites: 'The weeks hold the whole network. Its other sites are marginalised.',
        events: "The multi-year solution's discontinuities, and the changes of equipment in the sites' logs.",
        datum: hasDatum
          ? 'No net translation, rotation or scale against the newest multi-year solution.'
          : 'The weeks are taken as delivered, and define the frame.',
      },
    },
  }
}
