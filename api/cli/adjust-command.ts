import { Command } from 'commander'
import { adjust, loadProject, summarise, writeResults, type Progress } from '../../solver/index.js'
import { print, withProgress } from './terminal.js'

const STAGES: Record<Progress['stage'], string> = {
  reading: 'Reading solutions',
  stacking: 'Stacking',
  solving: 'Solving',
  residuals: 'Computing residuals',
}

export const adjustCommand = (): Command =>
  new Command('adjust')
    .description('adjust the files of a project, with no database')
    .argument('<project>', 'the project file, JSON or YAML')
    .requiredOption('--out <dir>', 'the folder for result.json and the CSV tables')
    .option('--covariance', 'also write the full covariance of the parameters', false)
    .option('--quiet', 'show no progress', false)
    .action(
      async (project: string, { out, covariance, quiet }: { out: string; covariance: boolean; quiet: boolean }) => {
        const problem = loadProject(project)
        const adjustment = await withProgress(quiet, (report) =>
          adjust(problem, { covariance, onProgress: ({ stage, done, total }) => report(STAGES[stage], done, total) }),
        )
        const files = await writeResults(adjustment, out)
        print(`${summarise(adjustment.result)}\nWrote ${files.join(', ')} to ${out}\n`)
      },
    )
