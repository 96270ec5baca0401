#!/usr/bin/env node
import { Command } from 'commander'
import { InputError } from '../../solver/errors.js'
import { DESCRIPTION, VERSION } from '../package-files.js'
import { printError } from './terminal.js'
import { tuneEngine } from './tune-engine.js'

tuneEngine()

// A reader such as `head` may leave before the output ends.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error
})

/** Loading them all would take as long as a small adjustment does. */
const COMMANDS: Record<string, () => Promise<Command>> = {
  adjust: async () => (await import('./adjust-command.js')).adjustCommand(),
  inspect: async () => (await import('./inspect-command.js')).inspectCommand(),
  simulate: async () => (await import('./simulate-command.js')).simulateCommand(),
  import: async () => (await import('./import-command.js')).importCommand(),
  export: async () => (await import('./export-command.js')).exportCommand(),
  serve: async () => (await import('./serve-commands.js')).serveCommand(),
  worker: async () => (await import('./serve-commands.js')).workerCommand(),
  demo: async () => (await import('./serve-commands.js')).demoCommand(),
  backup: async () => (await import('./upkeep-commands.js')).backupCommand(),
  restore: async () => (await import('./upkeep-commands.js')).restoreCommand(),
  doctor: async () => (await import('./upkeep-commands.js')).doctorCommand(),
  clear: async () => (await import('./upkeep-commands.js')).clearCommand(),
}

const program = new Command('epochframe').description(DESCRIPTION).version(VERSION)
const named = Object.entries(COMMANDS).filter(([name]) => name === process.argv[2])
for (const [, load] of named.length > 0 ? named : Object.entries(COMMANDS)) program.addCommand(await load())

try {
  await program.parseAsync()
} catch (error) {
  process.exitCode = 1
  if (error instanceof InputError) printError(`error: ${error.message}\n`)
  else if ((error as Error).name === 'AbortError')
    printError('Stopped before the end. What was stored stays; run it again to go on.\n')
  else if (process.env.EPOCHFRAME_DEBUG) throw error
  else
    printError(
      `error: ${String(error)}\nThis is a fault in epochframe. To report it, run again with EPOCHFRAME_DEBUG=1.\n`,
    )
}
