import { Argument, Command, InvalidArgumentError, Option } from 'commander'
import { availableParallelism } from 'node:os'
import { countOf, InputError, inspect } from '../../solver/internal.js'
import { Addresses, ADDRESSES } from '../archives/addresses.js'
import { sizeInWords } from '../archives/download-error.js'
import type { Fetched } from '../archives/fetch-archive.js'
import { parseRequest } from '../archives/fetch-request.js'
import { REGIONS, type Box } from '../archives/stations.js'
import { isStored } from '../catalogue/import/file-report.js'
import { addressOption, baseUrlOption, timeoutOption } from './archive-options.js'
import { ownCatalogue, stopSignal, wholeNumber, withCatalogue } from './catalogue-options.js'
import { describeImport, describeRefusals } from './import-report.js'
import { print, printError, withProgress } from './terminal.js'

interface Flags {
  out: string
  data?: string
  adjustAfterImport: boolean
  sites?: string[]
  region?: string
  box?: Box
  minYears?: number
  maxStations?: number
  chooseAgain: boolean
  from?: string
  to?: string
  dryRun: boolean
  baseUrl?: string
  address?: string[]
  timeout?: number
  quiet: boolean
}

const FAILED = 1
const SOME_FILES_FAILED = 2

const addSites = (text: string, earlier: string[] = []): string[] => [...earlier, ...(text.match(/[^\s,]+/g) ?? [])]

function parseBox(text: string): Box {
  const numbers = text.split(/[,/]/).map((part) => (part.trim() === '' ? NaN : Number(part)))
  const [west, south, east, north] = numbers as [number, number, number, number]
  if (numbers.length === 4 && numbers.every(Number.isFinite)) return { west, south, east, north }
  throw new InvalidArgumentError('Write it as WEST,SOUTH,EAST,NORTH in degrees, such as 12,47,23,52.')
}

function parseYears(text: string): number {
  if (/^\d+(\.\d+)?$/.test(text)) return Number(text)
  throw new InvalidArgumentError('Give a number of years, such as 2.5.')
}

const addressTable = (): string =>
  Object.entries(ADDRESSES)
    .map(([name, address]) => `  ${name.padEnd(21)}${address}`)
    .join('\n')

export const fetchCommand = (): Command =>
  new Command('fetch')
    .description('download public data and write a project for them; run again, it gets what is new or changed')
    .addArgument(
      new Argument(
        '<archive>',
        "ngl: the Nevada Geodetic Laboratory's daily series; epn: EUREF's weekly solutions",
      ).choices(['ngl', 'epn']),
    )
    .requiredOption('--out <dir>', 'the folder for the files and the project')
    .option('--data <dir>', 'also import into the catalogue in this data folder, and queue its first adjustment')
    .option('--adjust-after-import', 'with --data: have the catalogue adjust again whenever data arrive', false)
    .option('--sites <codes>', 'these stations, as in POTS,GOPE', addSites)
    .addOption(
      new Option('--region <name>', 'stations in this region (default: central-europe, or all of the EPN)')
        .choices(Object.keys(REGIONS))
        .conflicts('box'),
    )
    .option('--box <west,south,east,north>', 'stations in this box, in degrees', parseBox)
    .option('--min-years <years>', 'the least span of a station (default: 2.5 for ngl)', parseYears)
    .option(
      '--max-stations <n>',
      'the most stations of an area (default: 300 for ngl, 100 for epn)',
      wholeNumber(1, 2000),
    )
    .option('--choose-again', "drop the folder's earlier stations, and do not add to them", false)
    .option('--from <date>', 'epn: the first week (default: three years before the last)')
    .option('--to <date>', 'epn: the last week (default: the newest)')
    .option('--dry-run', 'only say how much would be downloaded', false)
    .addOption(baseUrlOption())
    .addOption(addressOption())
    .addOption(timeoutOption())
    .option('--quiet', 'show no progress', false)
    .addHelpText('after', `\nThe addresses, which have not been tried against the archives:\n${addressTable()}`)
    .action(runFetch)

async function runFetch(archive: string, flags: Flags): Promise<void> {
  const { sites, region, box, minYears, maxStations, chooseAgain, from, to, dryRun, data } = flags
  const request = parseRequest({ archive, sites, region, box, minYears, maxStations, chooseAgain, from, to })
  const addresses = new Addresses({ baseUrl: flags.baseUrl, addresses: flags.address, addressOption: '--address' })
  if (flags.adjustAfterImport && data === undefined)
    throw new InputError({
      cause: '--adjust-after-import is a setting of a catalogue',
      remedy: 'Name that with --data',
    })

  const { fetchArchive } = await import('../archives/fetch-archive.js')
  const fetched = await withProgress(flags.quiet, (onProgress, say) =>
    fetchArchive(request, {
      folder: flags.out,
      addresses,
      dryRun,
      timeoutSeconds: flags.timeout,
      signal: stopSignal(),
      inspect: ({ name, bytes }) => Promise.resolve().then(() => inspect(name, bytes)),
      onProgress,
      onPlan: (plan) => say(`${plan}\n`),
    }),
  )
  const { projectPath, field, failures, warnings } = fetched
  printError(warnings.map((warning) => `warning: ${warning}\n`).join(''))
  print(dryRun ? 'This was a dry run, and nothing was written.\n' : describeFetch(fetched))
  const refusals = data !== undefined && (projectPath ?? field) ? await importInto(data, fetched, flags) : ''
  printError(failures.map((failure) => `error: ${failure}\n`).join('') + refusals)

  if (!projectPath && !dryRun) {
    printError('error: There is nothing to adjust, so no project was written.\n')
    process.exitCode = FAILED
    return
  }
  if (failures.length > 0 || refusals !== '') process.exitCode = dryRun ? FAILED : SOME_FILES_FAILED
  if (projectPath && data === undefined) print(`To adjust it: epochframe adjust ${projectPath} --out results\n`)
  else if (projectPath) print(`To see the map: epochframe serve --data ${data}\n`)
}

function describeFetch({ downloaded: { files, bytes }, projectPath, sites, failures }: Fetched): string {
  const nothing = failures.length > 0 ? 'Nothing was downloaded.\n' : 'Nothing was new or changed.\n'
  const got = files === 0 ? nothing : `Downloaded ${countOf(files, 'file')}, ${sizeInWords(bytes)}.\n`
  return projectPath ? `${got}The project is ${projectPath}, with ${countOf(sites.length, 'station')}.\n` : got
}

/** Returns the refusals. */
async function importInto(data: string, fetched: Fetched, { adjustAfterImport, quiet }: Flags): Promise<string> {
  const [{ importFetched }, { Threads }] = await Promise.all([
    import('../archives/import-fetched.js'),
    import('../threads/threads.js'),
  ])
  let refusals = ''
  await withCatalogue(ownCatalogue(data), async (catalogue, signal) => {
    const threads = new Threads(Math.min(4, availableParallelism()))
    const report = await withProgress(quiet, (onProgress) =>
      importFetched(catalogue, threads, fetched, { adjustAfterImport, signal, onProgress }),
    ).finally(() => threads.close())
    const hasNews = report.files.length > 0 || report.adjustment !== null || report.warnings.length > 0
    print(hasNews ? describeImport(report) : 'The catalogue has all of it already.\n')
    if (report.files.some(isStored) && !report.adjustment)
      print('No adjustment was queued. Start one in the app, or fetch with --adjust-after-import.\n')
    refusals = describeRefusals(report)
  })
  return refusals
}
