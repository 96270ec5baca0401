import { Argument, Command } from 'commander'
import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { EXPORT_FORMATS, writeWhole } from '../../solver/internal.js'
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
}

export const exportCommand = (): Command =>
  new Command('export')
    .description("write an adjustment of the catalogue in another program's format")
    .addArgument(new Argument('<format>').choices([...EXPORT_FORMATS, 'repeatability']))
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
    .action(async (format: string, { data, out, ...request }: Flags) => {
      const [{ storedExport }, { resultsCache }] = await Promise.all([
        import('../export/stored-export.js'),
        import('../catalogue/results.js'),
      ])
      await withCatalogue(existingCatalogue(data), async (catalogue, signal) => {
        const { text } = await storedExport({ catalogue, resultsOf: resultsCache(catalogue) }, { format, ...request })
        if (out !== undefined) return writeWhole(out, Readable.from(text, { signal }))
        await pipeline(text, process.stdout, { end: false, signal }).catch((error: unknown) => {
          if ((error as NodeJS.ErrnoException).code !== 'EPIPE') throw error
        })
      })
    })
