import { Command, InvalidArgumentError, Option } from 'commander'
import { join } from 'node:path'
import {
  countOf,
  parseNumber,
  simulateNetwork,
  simulationSchema,
  simulationShape,
  writeSimulation,
  type SimulationOptions,
} from '../../solver/internal.js'
import { print, withProgress } from './terminal.js'

type Flags = SimulationOptions & { out: string; gzip: boolean; series: boolean; plain: boolean; quiet: boolean }

export function simulateCommand(): Command {
  const command = new Command('simulate')
    .description('write a simulated network with known truth, and a project that adjusts it')
    .requiredOption('--out <dir>', 'a new or empty folder')
  for (const [key, fallback] of Object.entries(simulationSchema.parse({}))) {
    command.addOption(optionFor(key, simulationShape[key as keyof typeof simulationShape].description, fallback))
  }
  return command
    .option('--series', 'write one table for each permanent station, in place of SINEX', false)
    .option('--plain', 'give the project only the checks that the data need, and not the recommended settings', false)
    .option('--gzip', 'compress the solutions', false)
    .option('--quiet', 'show no progress', false)
    .action(async ({ out, gzip, series, plain, quiet, ...options }: Flags) => {
      // The defaults are left to the simulation, since --realistic has others.
      const given = Object.entries(options).filter(([key]) => command.getOptionValueSource(key) !== 'default')
      const network = simulateNetwork(Object.fromEntries(given))
      await withProgress(quiet, (report) =>
        writeSimulation(network, out, {
          gzip,
          series,
          recommended: !plain && network.noise.added,
          onProgress: ({ done, total }) => report('Writing solutions', done, total),
        }),
      )
      const size = `${countOf(network.sessions.length, 'simulated solution')} of ${countOf(network.sites.length, 'site')}`
      print(`Wrote ${size}. The project is ${join(out, 'project.json')}, and truth.json is beside it.\n`)
    })
}

/** The schema names, describes and checks the options; the type of the default tells how to read each. */
function optionFor(key: string, description: string | undefined, fallback: unknown): Option {
  const flag = `--${key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`
  if (typeof fallback === 'boolean') return new Option(flag, description)
  if (typeof fallback === 'string') return new Option(`${flag} <date>`, description).default(fallback)
  const option = Array.isArray(fallback)
    ? new Option(`${flag} <e,n,u>`, description).argParser((text) => text.split(',').map(toNumber))
    : new Option(`${flag} <n>`, description).argParser(toNumber)
  return option.default(fallback, String(fallback))
}

function toNumber(text: string): number {
  const value = parseNumber(text.trim())
  if (Number.isNaN(value)) throw new InvalidArgumentError('Give a number.')
  return value
}
