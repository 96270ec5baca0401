import { Command, InvalidArgumentError } from 'commander'
import {
  adjust,
  DATE_REMEDY,
  EXPORT_FORMATS,
  GRID_FORMATS,
  loadProject,
  IdleWorkers,
  parseEpoch,
  suggest,
  summarise,
  writeExports,
  writeResults,
  type Epoch,
  type Progress,
} from '../../solver/internal.js'
import { print, withProgress } from './terminal.js'

const STAGES: Record<Progress['stage'], string> = {
  reading: 'Reading solutions',
  stacking: 'Stacking',
  solving: 'Solving',
  residuals: 'Computing residuals',
  noise: 'Estimating noise',
  jumps: 'Looking for jumps',
}

const FORMATS = [...EXPORT_FORMATS, ...GRID_FORMATS]
type Format = (typeof FORMATS)[number]

interface Flags {
  out: string
  covariance: boolean
  export: Format[]
  epoch?: Epoch
  quiet: boolean
}

function epochIn(text: string): Epoch {
  const epoch = parseEpoch(text)
  if (Number.isNaN(epoch)) throw new InvalidArgumentError(`It is not a date with one reading. ${DATE_REMEDY}.`)
  return epoch
}

const formatsIn = (text: string, earlier: Format[]): Format[] => [
  ...earlier,
  ...text.split(',').map((name) => {
    const format = FORMATS.find((known) => known === name.trim().toLowerCase())
    if (!format) throw new InvalidArgumentError(`${suggest(name, FORMATS)}.`)
    return format
  }),
]

export const adjustCommand = (): Command =>
  new Command('adjust')
    .description('adjust the files of a project, with no database')
    .argument('<project>', 'the project file, JSON or YAML')
    .requiredOption('--out <dir>', 'the folder for result.json and the CSV tables')
    .option('--covariance', 'also write the full covariance of the parameters', false)
    .option('--export <formats>', `also write these, with commas between them: ${FORMATS.join(', ')}`, formatsIn, [])
    .option(
      '--epoch <date>',
      'the epoch at which tables and exports give the sites (default: the reference epoch)',
      epochIn,
    )
    .option('--quiet', 'show no progress', false)
    .action(async (project: string, { out, covariance, epoch, quiet, export: formats }: Flags) => {
      // The workers start while the project is read.
      const idleWorkers = new IdleWorkers()
      idleWorkers.start()
      const problem = loadProject(project)
      const adjustment = await withProgress(quiet, (report) =>
        adjust(problem, {
          covariance,
          idleWorkers,
          onProgress: ({ stage, done, total }) => report(STAGES[stage], done, total),
        }),
      )
      idleWorkers.end()
      const files = [
        ...(await writeResults(adjustment, out, { epoch })),
        ...(await writeExports(adjustment, formats, out, { epoch })),
      ]
      print(`${summarise(adjustment.result, { epoch })}\nWrote ${files.join(', ')} to ${out}\n`)
    })
