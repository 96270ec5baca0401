import { Command } from 'commander'
import { describeFault, InputError } from '../../solver/internal.js'
import { DESCRIPTION, VERSION } from '../package-files.js'
import { printError } from './terminal.js'

/** Runs the command that the arguments name, and puts its failure into words. */
export async function runProgram(commands: Command[]): Promise<void> {
  // A reader such as `head` may leave before the output ends.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') throw error
  })
  const program = new Command('epochframe').description(DESCRIPTION).version(VERSION)
  for (const command of commands) program.addCommand(command)
  try {
    await program.parseAsync()
  } catch (error) {
    process.exitCode = 1
    if (error instanceof InputError) printError(`error: ${error.faults.map(describeFault).join('\n')}\n`)
    else if ((error as Error).name === 'AbortError')
      printError('Stopped before the end. What was stored stays; run it again to go on.\n')
    else if (process.env.EPOCHFRAME_DEBUG) throw error
    else
      printError(
        `error: ${String(error)}\nThis is a fault in epochframe. To report it, run again with EPOCHFRAME_DEBUG=1.\n`,
      )
  }
}
