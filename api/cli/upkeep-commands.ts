/** The commands that look after a catalogue: backup, restore, doctor and clear. */
import { Command } from 'commander'
import { resolve } from 'node:path'
import { countOf, InputError } from '../../solver/internal.js'
import { dataOption, existingCatalogue, ownCatalogue, stopSignal, withCatalogue } from './catalogue-options.js'
import { print, printError, withProgress } from './terminal.js'

interface Flags {
  data: string
  quiet: boolean
}

const command = (name: string, description: string): Command =>
  new Command(name).description(description).addOption(dataOption())

function reportProblems(problems: readonly string[], heading = ''): void {
  if (problems.length === 0) return
  printError(heading + problems.map((problem) => `error: ${problem}\n`).join(''))
  process.exitCode = 1
}

export const backupCommand = (): Command =>
  command('backup', 'copy the database and the stored files as they are at one moment; the server may run')
    .argument('<folder>', 'a new or empty folder for the backup')
    .option('--quiet', 'show no progress', false)
    .action((out: string, { data, quiet }: Flags) =>
      withCatalogue(existingCatalogue(data), async (catalogue, signal) => {
        const { backUp } = await import('../upkeep/backup.js')
        const { manifest, problems } = await withProgress(quiet, (report) => backUp(catalogue, out, report, signal))
        print(`Backed up the database and ${countOf(manifest.files.length, 'file')} to ${out}\n`)
        reportProblems(problems, 'The backup can be restored, but these are missing or damaged in it:\n')
      }),
    )

export const restoreCommand = (): Command =>
  command('restore', 'fill a new catalogue from a backup')
    .argument('<folder>', 'the backup')
    .option('--skip-damaged', 'go on without the stored files that do not match their hashes', false)
    .option('--quiet', 'show no progress', false)
    .action(async (backup: string, { data, quiet, skipDamaged }: Flags & { skipDamaged: boolean }) => {
      const { restore } = await import('../upkeep/restore.js')
      const signal = stopSignal()
      const { manifest, problems } = await withProgress(quiet, (report) =>
        restore(backup, ownCatalogue(data), { skipDamaged, report, signal }),
      )
      print(`Restored the catalogue of ${manifest.createdAt} to ${data}\n`)
      reportProblems(problems, 'All the rest is restored, but these were missing or damaged in the backup:\n')
    })

export const doctorCommand = (): Command =>
  command('doctor', 'report the set-up, and check the stored files and epochs')
    .option('--json', 'print the report as JSON', false)
    .option('--mend-epochs <zone>', 'first take times that were stored in this time zone back to UTC')
    .option('--quiet', 'show no progress', false)
    .action(({ data, quiet, json, mendEpochs: zone }: Flags & { json: boolean; mendEpochs?: string }) =>
      withCatalogue(existingCatalogue(data), async (catalogue, signal) => {
        const { diagnose } = await import('../upkeep/doctor.js')
        const { mendEpochs } = await import('../upkeep/shifted-epochs.js')
        if (zone !== undefined) {
          await mendEpochs(catalogue, zone)
          printError(`The stored times are taken from ${zone} back to UTC.\n`)
        }
        const { setUp, problems } = await withProgress(quiet, (report) => diagnose(catalogue, report, signal))
        const lines = Object.entries(setUp).map(([name, value]) => `${name.padEnd(11)}${value}\n`)
        const verdict = problems.length === 0 ? 'All stored files are sound.\n' : ''
        print(json ? `${JSON.stringify({ setUp, problems }, null, 2)}\n` : lines.join('') + verdict)
        reportProblems(problems)
      }),
    )

export const clearCommand = (): Command =>
  command('clear', 'delete the files that nothing refers to; the server may run')
    .option('--cache', 'delete all cached weights too, even without a database; they are computed again', false)
    .option('--dry-run', 'only list them', false)
    .action(async ({ data, cache, dryRun }: { data: string; cache: boolean; dryRun: boolean }) => {
      const { amountOf, clearCache, clearLeftovers } = await import('../upkeep/leftovers.js')
      const location = existingCatalogue(data)
      let found = cache ? await clearCache(resolve(data), dryRun) : []
      try {
        await withCatalogue(location, async (catalogue) => {
          found = found.concat(await clearLeftovers(catalogue, dryRun))
        })
      } catch (error) {
        if (!cache || !(error instanceof InputError)) throw error
        printError(`warning: This concerns the cache alone. As for other leftovers: ${error.message}\n`)
      }
      const files = [...new Map(found.map((file) => [file.path, file])).values()]
      if (dryRun) print(files.map(({ path }) => `${path}\n`).join(''))
      print(`${dryRun ? 'Would delete' : 'Deleted'} ${amountOf(files)}.\n`)
    })
