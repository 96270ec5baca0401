import { idleWorkers } from './early-helpers.js'
import { adjustCommand } from './adjust-command.js'
import { runProgram } from './program.js'

void runProgram([adjustCommand(idleWorkers)])
