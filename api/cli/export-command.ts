import { Argument, Command } from 'commander'
import { Readable } from 'node:stream'
import { pipeline } from 'node:stream/promises'
import { EXPORT_FORMATS, GRID_FORMATS, writeWhole } from '../../solver/internal.js'
import type { Catalogue } from '../catalogue/catalogue.js'
import { dataOption, existingCatalogue, withCatalogue } from './catalogue-options.js'

const FORMATS = ['report', ...EXPORT_FORMATS, ...GRID_FORMATS, 'repeatability', 'pole', 'strain', 'profile']

/** The others go into the request under their own names, and are checked there. */
interface Flags {
  data: string
  out?: string
}

/** What only an export needs is loaded here, so that other commands start sooner. */
async function exportFrom(catalogue: Catalogue, request: Record<string, unknown>) {
  const { exportOnOwnThread } = await import('../export/any-export.js')
  const { text } = await exportOnOwnThread(catalogue, request)
  return typeof text === 'string' ? [text] : text
}

export const exportCommand = (): Command =>
  new Command('export')
    .description("write an adjustment of the catalogue as a report, or in another program's format")
    .addArgument(new Argument('<format>').choices(FORMATS))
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
    .option('--from <place>', 'for profile: where its line starts, as latitude,longitude')
    .option('--to <place>', 'for profile: where its line ends')
    .option('--half-width-km <n>', 'for profile: how far from the line a site may lie (default: 50)')
    .action(async (format: string, { data, out, ...request }: Flags) => {
      await withCatalogue(existingCatalogue(data), async (catalogue, signal) => {
        const text = await exportFrom(catalogue, { format, ...request })
        if (out !== undefined) return writeWhole(out, Readable.from(text, { signal }))
        await pipeline(text, process.stdout, { end: false, signal }).catch((error: unknown) => {
          if ((error as NodeJS.ErrnoException).code !== 'EPIPE') throw error
        })
      })
    })
