import { Command, InvalidArgumentError } from 'commander'
import { join } from 'node:path'
import {
  adjust,
  DATE_REMEDY,
  EXPORT_FORMATS,
  FRAME_NAMES,
  frameNamed,
  GRID_FORMATS,
  InputError,
  loadProject,
  IdleWorkers,
  parseEpoch,
  suggest,
  summarise,
  velocityFrameNamed,
  writeExports,
  writeResults,
  writeWhole,
  type Epoch,
  type FrameName,
  type PlateName,
  type Progress,
} from '../../solver/internal.js'
import { reporterOf } from './project-report.js'
import { print, withProgress } from './terminal.js'

const STAGES: Record<Progress['stage'], string> = {
  reading: 'Reading solutions',
  stacking: 'Stacking',
  solving: 'Solving',
  residuals: 'Computing residuals',
  noise: 'Estimating noise',
  jumps: 'Looking for jumps',
}

const FORMATS = ['report', ...EXPORT_FORMATS, ...GRID_FORMATS] as const
const REPORT_FILE = 'report.html'
type Format = (typeof FORMATS)[number]

interface Flags {
  out: string
  covariance: boolean
  export: Format[]
  epoch?: Epoch
  exportFrame?: FrameName | PlateName
  assume?: FrameName
  quiet: boolean
}

function epochIn(text: string): Epoch {
  const epoch = parseEpoch(text)
  if (Number.isNaN(epoch)) throw new InvalidArgumentError(`It is not a date with one reading. ${DATE_REMEDY}.`)
  return epoch
}

function velocityFrameIn(text: string): FrameName | PlateName {
  const frame = velocityFrameNamed(text)
  if (!frame) throw new InvalidArgumentError(`Give a plate such as EURASIA, or one of ${FRAME_NAMES.join(', ')}.`)
  return frame
}

function frameIn(text: string): FrameName {
  const frame = frameNamed(text)
  if (!frame) throw new InvalidArgumentError(`Give one of ${FRAME_NAMES.join(', ')}.`)
  return frame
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
    .option(
      '--export-frame <name>',
      "an ITRF, an ETRF or a plate for the exports (default: the adjustment's)",
      velocityFrameIn,
    )
    .option('--assume <name>', 'for --export-frame: the frame that the adjustment is in, if it names none', frameIn)
    .option('--quiet', 'show no progress', false)
    .action(async (project: string, flags: Flags) => {
      const { out, covariance, epoch, quiet, export: formats } = flags
      if (flags.exportFrame && formats.length === 0)
        throw new InputError({
          cause: '--export-frame has no export to apply to',
          remedy: 'Name one with --export, such as csv or report',
        })
      // The workers start while the project is read.
      const idleWorkers = new IdleWorkers()
      idleWorkers.start()
      const problem = loadProject(project)
      const reporter = formats.includes('report') ? reporterOf(project, problem) : undefined
      const adjustment = await withProgress(quiet, (report) =>
        adjust(problem, {
          covariance,
          idleWorkers,
          onProgress: ({ stage, done, total }) => report(STAGES[stage], done, total),
        }),
      )
      idleWorkers.end()
      const view = { epoch, frame: flags.exportFrame, assume: flags.assume }
      const others = formats.filter((format) => format !== 'report')
      const files = [
        ...(await writeResults(adjustment, out, { epoch })),
        ...(await writeExports(adjustment, others, out, view)),
      ]
      if (reporter) {
        await writeWhole(join(out, REPORT_FILE), await reporter(adjustment, view))
        files.push(REPORT_FILE)
      }
      print(`${summarise(adjustment.result, { epoch })}\nWrote ${files.join(', ')} to ${out}\n`)
    })
