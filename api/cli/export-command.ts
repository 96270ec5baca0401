import { Argument, Command } from 'commander'
import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { EXPORT_FORMATS, GRID_FORMATS, isGridFormat, writeWhole } from '../../solver/internal.js'
import type { Catalogue } from '../catalogue/catalogue.js'
import { dataOption, existingCatalogue, withCatalogue } from './catalogue-options.js'

interface Flags {
  data: string
  out?: string
  adjustment?: string
  frame?: string
  assume?: string
  epoch?: string
  sites?: string
  campaign?: string
  relativeTo?: string
  poleSites?: string
  component?: string
  field?: string
  box?: string
  spacing?: string
}

/** What only an export needs is loaded here, so that other commands start sooner. */
async function exportFrom(catalogue: Catalogue, request: { format: string }) {
  const { resultsCache } = await import('../catalogue/results.js')
  const store = { catalogue, resultsOf: resultsCache(catalogue) }
  if (isGridFormat(request.format)) {
    const { gridExportOnOwnThread } = await import('../export/grid-export.js')
    return [(await gridExportOnOwnThread(store, request)).text]
  }
  const { storedExport } = await import('../export/stored-export.js')
  return (await storedExport(store, request)).text
}

export const exportCommand = (): Command =>
  new Command('export')
    .description("write an adjustment of the catalogue in another program's format")
    .addArgument(new Argument('<format>').choices([...EXPORT_FORMATS, ...GRID_FORMATS, 'repeatability']))
    .addOption(dataOption())
    .option('--out <file>', 'where to write it (default: standard output)')
    .option('--adjustment <id>', 'which one (default: the current one)')
    .option('--frame <name>', "an ITRF, an ETRF or EURASIA (default: the adjustment's)")
    .option('--assume <name>', 'the frame that the adjustment is in, if it names none')
    .option('--epoch <date>', 'the epoch at which to give the sites (default: the reference epoch)')
    .option('--relative-to <code>', "subtract this site's velocity")
    .option('--pole-sites <codes>', 'subtract the rigid rotation of these sites, with commas between them')
    .option('--sites <codes>', 'only these, with commas between them')
    .option('--campaign <name>', 'for repeatability: only this campaign')
    .option('--component <axis>', 'for mom: east, north or up (default: east)')
    .option('--field <id>', 'for a grid: a published field, in place of an adjustment')
    .option('--box <edges>', 'for a grid: west,south,east,north in degrees (default: around the sites)')
    .option('--spacing <degrees>', 'for a grid: between its nodes (default: for up to 2,500 nodes)')
    .action(async (format: string, { data, out, ...request }: Flags) => {
      await withCatalogue(existingCatalogue(data), async (catalogue, signal) => {
        const text = await exportFrom(catalogue, { format, ...request })
        if (out !== undefined) return writeWhole(out, Readable.from(text, { signal }))
        await pipeline(text, process.stdout, { end: false, signal }).catch((error: unknown) => {
          if ((error as NodeJS.ErrnoException).code !== 'EPIPE') throw error
        })
      })
    })
