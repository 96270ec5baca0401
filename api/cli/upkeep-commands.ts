/** The commands that look after a catalogue: backup, restore, doctor and clear. */
import { Command } from 'commander'
import { countOf, listOf } from '../../solver/internal.js'
import { dataOption, existingCatalogue, ownCatalogue, stopSignal, withCatalogue } from './catalogue-options.js'
import { print, printError, withProgress } from './terminal.js'

interface Flags {
  data: string
  quiet: boolean
}

const command = (name: string, description: string): Command =>
  new Command(name).description(description).addOption(dataOption())

export const backupCommand = (): Command =>
  command('backup', 'copy the database and the stored files as they are at one moment; the server may run')
    .argument('<folder>', 'a new or empty folder for the backup')
    .option('--quiet', 'show no progress', false)
    .action((out: string, { data, quiet }: Flags) =>
      withCatalogue(existingCatalogue(data), async (catalogue, signal) => {
        const { backUp } = await import('../upkeep/backup.js')
        const { manifest, troubles } = await withProgress(quiet, (report) => backUp(catalogue, out, report, signal))
        print(`Backed up the database and ${countOf(manifest.files.length, 'file')} to ${out}\n`)
        if (troubles.length === 0) return
        printError(
          `error: Missing or damaged, here and so in the backup: ${listOf(troubles)}. Run "epochframe doctor".\n`,
        )
        process.exitCode = 1
      }),
    )

export const restoreCommand = (): Command =>
  command('restore', 'fill a new catalogue from a backup')
    .argument('<folder>', 'the backup')
    .option('--quiet', 'show no progress', false)
    .action(async (backup: string, { data, quiet }: Flags) => {
      const { restore } = await import('../upkeep/restore.js')
      const signal = stopSignal()
      const { createdAt } = await withProgress(quiet, (report) => restore(backup, ownCatalogue(data), report, signal))
      print(`Restored the catalogue of ${createdAt} to ${data}\n`)
    })

export const doctorCommand = (): Command =>
  command('doctor', 'report the set-up, and check the stored files against their hashes')
    .option('--json', 'print the report as JSON', false)
    .option('--quiet', 'show no progress', false)
    .action(({ data, quiet, json }: Flags & { json: boolean }) =>
      withCatalogue(existingCatalogue(data), async (catalogue, signal) => {
        const { diagnose } = await import('../upkeep/doctor.js')
        const { setUp, problems } = await withProgress(quiet, (report) => diagnose(catalogue, report, signal))
        const lines = Object.entries(setUp).map(([name, value]) => `${name.padEnd(11)}${value}\n`)
        const verdict = problems.length === 0 ? 'All stored files are sound.\n' : ''
        print(json ? `${JSON.stringify({ setUp, problems }, null, 2)}\n` : lines.join('') + verdict)
        for (const problem of problems) printError(`error: ${problem}\n`)
        if (problems.length > 0) process.exitCode = 1
      }),
    )

export const clearCommand = (): Command =>
  command('clear', 'delete the files that nothing refers to; the server may run')
    .option('--cache', 'delete all cached weights too; the next adjustment computes them again', false)
    .option('--dry-run', 'only list them', false)
    .action((flags: { data: string; cache: boolean; dryRun: boolean }) =>
      withCatalogue(existingCatalogue(flags.data), async (catalogue) => {
        const { amountOf, clear } = await import('../upkeep/leftovers.js')
        const files = await clear(catalogue, flags)
        if (flags.dryRun) print(files.map(({ path }) => `${path}\n`).join(''))
        print(`${flags.dryRun ? 'Would delete' : 'Deleted'} ${amountOf(files)}.\n`)
      }),
    )
