/** The commands that keep running: serve, demo and worker. */
import { Command, InvalidArgumentError } from 'commander'
import { Addresses } from '../archives/addresses.js'
import type { Catalogue } from '../catalogue/catalogue.js'
import { VERSION } from '../package-files.js'
import { addressOption, baseUrlOption, timeoutOption } from './archive-options.js'
import { dataOption, ownCatalogue, wholeNumber, withCatalogue } from './catalogue-options.js'
import { print, withProgress } from './terminal.js'

interface Flags {
  data: string
  host: string
  port: number
  origin?: string[]
  private: boolean
  maxUploadMb: number
  worker: boolean
  archiveBaseUrl?: string
  archiveAddress?: string[]
  archiveTimeout?: number
}

function addOrigin(text: string, earlier: string[] = []): string[] {
  if (!/^https?:\/\//.test(text) || !URL.canParse(text))
    throw new InvalidArgumentError('Write it like https://gnss.example.org.')
  return [...earlier, new URL(text).origin]
}

const withServerOptions = (command: Command): Command =>
  command
    .option('--port <n>', 'the port; 0 takes a free one', wholeNumber(0, 65_535), 4000)
    .option('--host <address>', 'the address to listen on', '127.0.0.1')
    .option('--origin <url>', 'an address with a name under which users reach the server; may be repeated', addOrigin)
    .option('--private', 'need the token for reading too', false)
    .option('--max-upload-mb <n>', 'the limit of one upload', wholeNumber(1, 2000), 1000)
    .addOption(baseUrlOption('archive-'))
    .addOption(addressOption('archive-'))
    .addOption(timeoutOption('archive-'))

/** `prepare` runs once the server and its worker are up, and gives more to say with the address. */
async function serve(catalogue: Catalogue, flags: Flags, stopping: AbortSignal, prepare?: () => Promise<string>) {
  const { keepDatabase } = await import('../jobs/keep-database.js')
  const release = await keepDatabase(catalogue)
  await listen(catalogue, flags, stopping, prepare).finally(release)
}

async function listen(
  catalogue: Catalogue,
  flags: Flags,
  stopping: AbortSignal,
  prepare?: () => Promise<string>,
): Promise<void> {
  const [{ startServer }, { storedToken }, { superviseWorker }, { untilAborted }, { log }] = await Promise.all([
    import('../http/server.js'),
    import('../http/access.js'),
    import('../jobs/worker-process.js'),
    import('../jobs/repeat.js'),
    import('../log.js'),
  ])
  const given = process.env.EPOCHFRAME_TOKEN?.trim() ?? ''
  const token = given === '' ? await storedToken(catalogue.folder) : given
  const { host, origin: origins = [] } = flags
  const addresses = new Addresses({
    baseUrl: flags.archiveBaseUrl,
    addresses: flags.archiveAddress,
    addressOption: 'epochframe serve --archive-address',
  })
  const archives = { addresses, timeoutSeconds: flags.archiveTimeout }
  const largestUploadBytes = flags.maxUploadMb * 1e6
  const server = await startServer(catalogue, { ...flags, token, origins, largestUploadBytes, archives })
  const stopWorker = flags.worker ? superviseWorker(catalogue) : undefined
  try {
    const more = (await prepare?.()) ?? ''
    const local = host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host
    const address = origins[0] ?? `http://${local.includes(':') ? `[${local}]` : local}:${server.port}`
    // A token from the environment is the operator's secret, and stays out of logs.
    print(
      `epochframe is at ${address}/${given === '' ? `#token=${token}` : ''}\n` +
        `The API and its explorer are at ${address}/graphql, and the data in ${catalogue.folder}\n${more}`,
    )
    log.info({ address, folder: catalogue.folder, version: VERSION }, 'Serving')
    await warnOfShiftedEpochs(catalogue)
    await untilAborted(stopping)
    log.info('Stopping')
  } finally {
    await Promise.all([server.stop(), stopWorker?.()])
  }
}

/** For those who upgrade without running doctor. Only a URL with options can have shifted them. */
async function warnOfShiftedEpochs(catalogue: Catalogue): Promise<void> {
  if (!/[?&]options=/.test(catalogue.database.url)) return
  const [{ epochProblems }, { log }] = await Promise.all([import('../upkeep/shifted-epochs.js'), import('../log.js')])
  const problems = await epochProblems(catalogue).catch((error: unknown) => {
    log.warn({ error: String(error) }, 'The stored epochs could not be checked')
    return []
  })
  for (const problem of problems) log.error(problem)
}

export const serveCommand = (): Command =>
  withServerOptions(
    new Command('serve')
      .description('serve the map and the API, with one worker')
      .addOption(dataOption())
      .option('--no-worker', 'start no worker; run "epochframe worker" elsewhere'),
  ).action((flags: Flags) =>
    withCatalogue(ownCatalogue(flags.data), (catalogue, stopping) => serve(catalogue, flags, stopping)),
  )

export const demoCommand = (): Command =>
  withServerOptions(
    new Command('demo')
      .description('serve a simulated Central European network, in a catalogue of its own')
      .addOption(dataOption('epochframe-demo')),
  ).action(async (flags: Flags) => {
    const { claimDemoFolder, fillDemo } = await import('../demo/fill-demo.js')
    await claimDemoFolder(flags.data)
    // DATABASE_URL is the user's own catalogue, which simulated data must stay out of.
    await withCatalogue({ dataFolder: flags.data }, (catalogue, stopping) =>
      serve(catalogue, { ...flags, worker: true }, stopping, async () => {
        const lastCampaign = await withProgress(false, (report) => fillDemo(catalogue, report, stopping))
        return `All its data are simulated. To try a re-adjustment, add the campaign ${lastCampaign}\n`
      }),
    )
  })

export const workerCommand = (): Command =>
  new Command('worker')
    .description('compute queued adjustments; it shares the database and the data folder with the server')
    .addOption(dataOption())
    .option('--health-port <n>', 'answer /healthz on this port of 127.0.0.1', wholeNumber(1, 65_535))
    .action(async ({ data, healthPort }: { data: string; healthPort?: number }) => {
      const [{ work }, { serveHealth }] = await Promise.all([import('../jobs/worker.js'), import('../http/health.js')])
      await withCatalogue(ownCatalogue(data), async (catalogue, stopping) => {
        if (healthPort) await serveHealth(catalogue, healthPort)
        print('The worker waits for adjustments.\n')
        return work(catalogue, stopping)
      })
    })
