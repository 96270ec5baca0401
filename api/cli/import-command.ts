import { Command, InvalidArgumentError, Option } from 'commander'
import { availableParallelism } from 'node:os'
import { inputSchema, positionsSetting, sigmasSetting, validate, type FileRole } from '../../solver/internal.js'
import type { ImportOptions } from '../catalogue/import/types.js'
import { dataOption, ownCatalogue, withCatalogue } from './catalogue-options.js'
import { describeImport, describeRefusals } from './import-report.js'
import { print, printError, withProgress } from './terminal.js'

interface Flags {
  data: string
  dryRun: boolean
  json: boolean
  quiet: boolean
  as?: FileRole
  kind?: 'permanent' | 'campaign'
  campaign?: string
  series?: string
  helmert?: string
  keepConstraints?: true
  removeConstraints?: true
  skip?: string[]
  rename?: Record<string, string>
  frame?: string
  position?: Record<string, number[]>
  sigma?: { horizontal: number; vertical: number }
}

function addRename(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, from, to] = /^(.+)=(.+)$/.exec(text) ?? []
  if (!from || !to) throw new InvalidArgumentError('Write it as OLD=NEW.')
  return { ...earlier, [from]: to }
}

function addPosition(text: string, earlier: Record<string, number[]> = {}): Record<string, number[]> {
  const [, site, numbers] = /^(.+)=(.+,.+,.+)$/.exec(text) ?? []
  if (!site || !numbers) throw new InvalidArgumentError('Write it as CODE=X,Y,Z or CODE=LATITUDE,LONGITUDE,HEIGHT.')
  return { ...earlier, [site]: numbers.split(',').map(Number) }
}

const addName = (name: string, earlier: string[] = []): string[] => [...earlier, name]

function parseSigmas(text: string): Flags['sigma'] {
  const [, horizontal, vertical] = /^([\d.]+),([\d.]+)$/.exec(text) ?? []
  if (!horizontal || !vertical) throw new InvalidArgumentError('Write it as HORIZONTAL,VERTICAL in mm, such as 2,6.')
  return { horizontal: Number(horizontal), vertical: Number(vertical) }
}

function optionsOf({
  as: role,
  kind,
  campaign,
  series,
  keepConstraints,
  removeConstraints,
  frame,
  position,
  sigma,
  ...flags
}: Flags): ImportOptions {
  const { helmert, rename } = validate(inputSchema.partial(), flags)
  const isCampaign = campaign !== undefined || kind === 'campaign'
  return {
    role,
    helmert,
    rename,
    frame,
    positions: position && validate(positionsSetting, position),
    sigmaMm: sigma && validate(sigmasSetting, sigma),
    kind: isCampaign ? 'CAMPAIGN' : (series ?? kind) === undefined ? undefined : 'PERMANENT',
    dataset: campaign ?? series,
    removeConstraints: keepConstraints ? false : removeConstraints,
  }
}

export const importCommand = (): Command =>
  new Command('import')
    .description('store files in the catalogue; of a project file, all that it names and its settings')
    .argument('<path...>', 'files, archives, folders, globs or a project file')
    .addOption(dataOption())
    .option('--dry-run', 'only say what would happen', false)
    .addOption(new Option('--kind <kind>', 'of the solutions (default: inferred)').choices(['permanent', 'campaign']))
    .addOption(new Option('--campaign <name>', 'put the solutions in this campaign').conflicts(['kind', 'series']))
    .addOption(new Option('--series <name>', 'put the solutions in this permanent series').conflicts('kind'))
    .option('--helmert <kinds>', 'their transformation: any of T, R and S, or "" (default: as the last of their kind)')
    .option('--keep-constraints', 'use SINEX solutions as delivered')
    .addOption(
      new Option(
        '--remove-constraints',
        'take their a priori constraints out (default: as the last of their kind)',
      ).conflicts('keepConstraints'),
    )
    .option('--skip <name>', 'take a file out, named as the report does; may be repeated', addName)
    .option('--rename <old=new>', 'a new code for CODE, "CODE POINT" or "CODE DOMES"; may be repeated', addRename)
    .addOption(
      new Option('--as <role>', 'what the files are (default: by content)').choices([
        'solution',
        'reference',
        'events',
        'field',
      ]),
    )
    .option('--frame <name>', 'the frame of the files, such as ITRF2020, or Eurasia for a velocity field')
    .option('--position <code=x,y,z>', 'where the site of a series of offsets is; may be repeated', addPosition)
    .option(
      '--sigma <horizontal,vertical>',
      'in mm, for files that give no sigmas (default: 2,6 are assumed)',
      parseSigmas,
    )
    .option('--json', 'print the report as JSON', false)
    .option('--quiet', 'show no progress', false)
    .action(async (paths: string[], flags: Flags) => {
      const [{ planPaths }, { importFiles }, { Threads }] = await Promise.all([
        import('../import/sources.js'),
        import('../import/import-files.js'),
        import('../threads/threads.js'),
      ])
      const plan = planPaths(paths, optionsOf(flags))
      await withCatalogue(ownCatalogue(flags.data), async (catalogue, signal) => {
        const threads = new Threads(Math.min(4, availableParallelism()))
        const report = await withProgress(flags.quiet, (onProgress) =>
          importFiles(catalogue, threads, plan, { dryRun: flags.dryRun, skip: flags.skip, onProgress, signal }),
        ).finally(() => threads.close())
        const json = { ...report, adjustment: report.adjustment && { id: String(report.adjustment.id) } }
        print(flags.json ? `${JSON.stringify(json, null, 2)}\n` : describeImport(report))
        const refusals = describeRefusals(report)
        printError(refusals)
        if (refusals !== '') process.exitCode = 1
      })
    })
