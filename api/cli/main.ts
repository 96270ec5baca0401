#!/usr/bin/env node
import { Command } from 'commander'
import { InputError } from '../../solver/errors.js'
import { DESCRIPTION, VERSION } from '../package-files.js'
import { adjustCommand } from './adjust-command.js'
import { importCommand } from './import-command.js'
import { inspectCommand } from './inspect-command.js'
import { demoCommand, serveCommand, workerCommand } from './serve-commands.js'
import { simulateCommand } from './simulate-command.js'
import { printError } from './terminal.js'
import { exportCommand } from './export-command.js'
import { backupCommand, clearCommand, doctorCommand, restoreCommand } from './upkeep-commands.js'

// A reader such as `head` may leave before the output ends.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error
})

const program = new Command('epochframe')
  .description(DESCRIPTION)
  .version(VERSION)
  .addCommand(adjustCommand())
  .addCommand(inspectCommand())
  .addCommand(simulateCommand())
  .addCommand(importCommand())
  .addCommand(exportCommand())
  .addCommand(serveCommand())
  .addCommand(workerCommand())
  .addCommand(demoCommand())
  .addCommand(backupCommand())
  .addCommand(restoreCommand())
  .addCommand(doctorCommand())
  .addCommand(clearCommand())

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
