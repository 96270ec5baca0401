/** The Nevada Geodetic Laboratory: daily series of single stations, their steps, and the MIDAS velocities. */
import { countOf, dateOf, DAY_MS, InputError, RECOMMENDED_SETTINGS } from '../../solver/internal.js'
import type { Archive, FetchContext, Holdings } from './archive.js'
import { ARCHIVE_FRAME, checkContent, checkFrameOfAddress, type Contents } from './content-checks.js'
import { DownloadError } from './download-error.js'
import type { Downloader, WantedFile } from './downloader.js'
import { codesNamedIn, criteriaOf } from './fetch-request.js'
import { midasAround, readHoldings, stepsOf, type NglStation } from './ngl-tables.js'
import { chooseStations, REGIONS, suggestCodes, yearsOf, type Criteria } from './stations.js'

const CREDIT =
  'Series, steps and MIDAS velocities: Nevada Geodetic Laboratory (Blewitt, Hammond and Kreemer 2018, doi:10.1029/2018EO104623)'

/** Under 2.5 years, seasonal motion biases a velocity (Blewitt and Lavallée 2002). */
const DEFAULT_CRITERIA: Criteria = { box: REGIONS['central-europe'], minYears: 2.5, maxStations: 300 }

const HOLDINGS = 'ngl/tables/DataHoldings.txt'
const ALL_STEPS = 'ngl/tables/steps.txt'
const ALL_MIDAS = 'ngl/tables/midas.IGS.txt'
const STEPS = 'ngl/steps.txt'
const MIDAS = `ngl/midas.${ARCHIVE_FRAME}.txt`

/** The first that the archive has is taken. They hold the same positions. */
const SERIES_FORMATS = ['txyz2', 'tenv3'] as const
const BYTES_PER_DAY = 220
const MOST_SERIES_BYTES = 16e6
const MOST_TABLE_BYTES = 64e6
/** A reprocessed series may lose a few days. */
const SLACK_MS = 30 * DAY_MS

/** The tables have all stations, whose codes would only swell the record. */
const NOTHING_TO_NOTE: Contents = { sites: [], lastEpoch: null }

interface Series {
  code: string
  station: NglStation | undefined
  /** One for each format, the one that is held first. */
  files: WantedFile[]
}

const seriesName = (code: string, format: string): string => `ngl/series/${code}.${format}`

export const ngl: Archive = {
  credit: CREDIT,
  isOwnField: (name) => name === MIDAS,
  async plan(context) {
    const { downloader } = context
    const stations = await currentStations(context)
    const codes = chosenCodes(context, stations)
    if (codes.length === 0) return undefined
    const allSeries = codes.map((code) => seriesOf(context, code, stations.get(code)))
    const dueTables = await downloader.dueWithSizes(tablesOf(context))
    const due = [...dueTables, ...(await downloader.dueAmong(allSeries.map(({ files }) => files[0]!)))]
    return {
      choice: `${countOf(codes.length, 'station')} of the Nevada Geodetic Laboratory`,
      due,
      async carryOut() {
        const dropped = downloader.record.ngl.sites.filter((code) => !codes.includes(code))
        downloader.record.ngl.sites = [...new Set([...downloader.record.ngl.sites, ...codes])]
        await downloader.each('Downloading', due, (file) => {
          const series = allSeries.find(({ files }) => files[0] === file)
          return series ? downloadSeries(downloader, series) : downloader.download(file)
        })
        const held = allSeries.filter(({ files }) => files.some(({ name }) => downloader.held(name)))
        if (held.length === 0) return { sites: [] }
        for (const code of dropped)
          for (const format of SERIES_FORMATS) await downloader.forget(seriesName(code, format))
        downloader.record.ngl.sites = allSeries
          .filter((series) => series.station !== undefined || held.includes(series))
          .map(({ code }) => code)
        return holdingsOf(context, held.map(({ code }) => code).sort())
      },
    }
  },
}

/** Empty where the list cannot be had. */
async function currentStations({ addresses, downloader, request }: FetchContext): Promise<Map<string, NglStation>> {
  const file: WantedFile = {
    name: HOLDINGS,
    subject: 'the list of stations',
    address: 'ngl-stations',
    url: addresses.urlOf('ngl-stations'),
    mostBytes: MOST_TABLE_BYTES,
    expectedBytes: 3e6,
    ifAbsent: request.sites.length > 0 ? 'The named stations are asked for unchecked' : undefined,
    check({ unpacked }) {
      if (readHoldings(unpacked).length === 0) throw new DownloadError('wrong', 'It has no row of a station')
      return Promise.resolve(NOTHING_TO_NOTE)
    },
  }
  await downloader.each('Reading the list of stations', [file], async () => {
    if (!(await downloader.isCurrent(file))) await downloader.download(file)
  })
  const stations = downloader.held(HOLDINGS) ? readHoldings(downloader.read(HOLDINGS)) : []
  return new Map(stations.map((station) => [station.code, station]))
}

function chosenCodes({ request, downloader }: FetchContext, stations: Map<string, NglStation>): string[] {
  const earlier = request.chooseAgain ? [] : downloader.record.ngl.sites
  const named = codesNamedIn(request).filter((code) => {
    const station = stations.get(code)
    if (!station && stations.size > 0) {
      const remedy = suggestCodes(code, [...stations.keys()])
      downloader.failures.add({ reason: `NGL has no station ${code}`, remedy })
      return false
    }
    if (!station || yearsOf(station) >= (request.minYears ?? 0)) return true
    downloader.warnings.add({ subject: code, reason: `Left out for a span of under ${request.minYears} years` })
    return false
  })
  const kept = [...new Set([...earlier, ...named])]
  const criteria = criteriaOf(request, earlier, DEFAULT_CRITERIA)
  const codes = criteria ? [...kept, ...chooseStations([...stations.values()], kept, criteria)] : kept
  if (codes.length > 0 || !criteria || stations.size === 0) return codes
  throw new InputError({
    cause: `NGL has no station in that area with a span of ${criteria.minYears} years or more`,
    remedy: 'Widen the area, which is given as west, south, east and north, or lower the least span',
  })
}

function seriesOf(context: FetchContext, code: string, station: NglStation | undefined): Series {
  const { request, addresses, downloader, inspect } = context
  const earlier = SERIES_FORMATS.map((format) => downloader.held(seriesName(code, format))).find(Boolean)
  const files = SERIES_FORMATS.map((format): WantedFile => {
    const name = seriesName(code, format)
    return {
      name,
      subject: `the series of ${code}`,
      address: `ngl-${format}`,
      url: addresses.urlOf(`ngl-${format}`, code),
      mostBytes: MOST_SERIES_BYTES,
      expectedBytes: BYTES_PER_DAY * (station?.days ?? 5000),
      stamp: station?.stamp,
      ifAbsent: codesNamedIn(request).includes(code) ? undefined : 'The project goes without it',
      async check({ unpacked: bytes, url }) {
        checkFrameOfAddress(url)
        const contents = await checkContent(inspect({ name, bytes }), { content: ['series'], site: code })
        if (Date.parse(contents.lastEpoch!) >= Date.parse(earlier?.lastEpoch ?? '1980') - SLACK_MS) return contents
        const remedy = 'If the archive has really shortened it, delete that copy and fetch again'
        throw new DownloadError('wrong', 'It ends sooner than before, so it may be cut off', remedy)
      },
    }
  })
  const isHeld = ({ name }: WantedFile): number => Number(downloader.held(name) !== undefined)
  return { code, station, files: files.sort((a, b) => isHeld(b) - isHeld(a)) }
}

/** Only a format that the archive lacks gives way to the next. */
async function downloadSeries(downloader: Downloader, series: Series): Promise<void> {
  let absence: DownloadError | undefined
  for (const file of series.files) {
    const error = await downloader.attempt(file)
    if (error?.kind === 'absent') {
      absence ??= error
      continue
    }
    if (error) downloader.report(file, error)
    else await settleOn(downloader, series, file)
    return
  }
  downloader.report(series.files[0]!, absence!)
}

/** A copy in another format goes, or the project would have the station twice. */
async function settleOn(downloader: Downloader, { code, station, files }: Series, taken: WantedFile): Promise<void> {
  for (const file of files) if (file !== taken) await downloader.forget(file.name)
  const last = Date.parse(downloader.held(taken.name)!.lastEpoch!)
  if (!station || last >= station.lastEpoch - SLACK_MS) return
  downloader.warnings.add({
    subject: `${code} (${dateOf(last)})`,
    reason: 'The series ends sooner than the list of stations says',
    remedy: 'If it was cut off, delete it and fetch again',
  })
}

function tablesOf({ addresses, downloader, inspect }: FetchContext): WantedFile[] {
  const stamp = downloader.held(HOLDINGS)?.sha256
  return [
    {
      name: ALL_STEPS,
      subject: 'the list of steps',
      address: 'ngl-steps',
      url: addresses.urlOf('ngl-steps'),
      mostBytes: MOST_TABLE_BYTES,
      expectedBytes: 5e6,
      stamp,
      ifAbsent: 'The adjustment has to find all steps by itself',
      async check({ unpacked: bytes }) {
        await checkContent(inspect({ name: ALL_STEPS, bytes }), { content: ['events'] })
        return NOTHING_TO_NOTE
      },
    },
    {
      name: ALL_MIDAS,
      subject: 'the table of MIDAS velocities',
      address: 'ngl-midas',
      url: addresses.urlOf('ngl-midas'),
      mostBytes: MOST_TABLE_BYTES,
      expectedBytes: 5e6,
      stamp,
      ifAbsent: 'There is no published field to compare with',
      async check({ unpacked: bytes, url }) {
        checkFrameOfAddress(url)
        await checkContent(inspect({ name: ALL_MIDAS, bytes }), { content: ['velocities'] })
        return NOTHING_TO_NOTE
      },
    },
  ]
}

async function holdingsOf({ downloader }: FetchContext, sites: string[]): Promise<Holdings> {
  const steps = downloader.held(ALL_STEPS) ? stepsOf(downloader.read(ALL_STEPS), sites) : ''
  const midas = downloader.held(ALL_MIDAS) ? midasAround(downloader.read(ALL_MIDAS), sites) : ''
  if (steps) await downloader.derive(STEPS, steps)
  if (midas) await downloader.derive(MIDAS, midas)
  const files = [seriesName('*', `{${SERIES_FORMATS.join(',')}}`)]
  return {
    sites,
    field: midas ? { path: MIDAS, name: MIDAS } : undefined,
    project: {
      content: {
        frame: ARCHIVE_FRAME,
        credit: [CREDIT],
        inputs: [{ kind: 'permanent', name: 'NGL daily series', files, frame: ARCHIVE_FRAME }],
        events: steps ? [STEPS] : undefined,
        datum: { method: 'none' },
        ...RECOMMENDED_SETTINGS,
      },
      comments: {
        heading: 'Daily series of the Nevada Geodetic Laboratory.',
        keys: {
          frame: "No row of NGL's files states its frame. This is the one of the folder that they come from.",
          events: "NGL's steps at these stations. Changes of antenna enter the model, and the rest are proposals.",
          datum: 'The series are in the frame already, and define it.',
        },
      },
    },
  }
}
