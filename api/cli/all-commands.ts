import type { Command } from 'commander'
import { adjustCommand } from './adjust-command.js'
import { exportCommand } from './export-command.js'
import { fetchCommand } from './fetch-command.js'
import { importCommand } from './import-command.js'
import { initCommand } from './init-command.js'
import { inspectCommand } from './inspect-command.js'
import { demoCommand, serveCommand, workerCommand } from './serve-commands.js'
import { simulateCommand } from './simulate-command.js'
import { backupCommand, clearCommand, doctorCommand, restoreCommand } from './upkeep-commands.js'

export const allCommands = (): Command[] => [
  ...[initCommand(), fetchCommand(), adjustCommand(), inspectCommand(), simulateCommand()],
  ...[importCommand(), exportCommand()],
  ...[serveCommand(), workerCommand(), demoCommand()],
  ...[backupCommand(), restoreCommand(), doctorCommand(), clearCommand()],
]
