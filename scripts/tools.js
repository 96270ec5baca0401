// Finds and runs the build's tools among the installed packages.
import { execFileSync } from 'node:child_process'
import { createRequire } from 'node:module'

export const { resolve } = createRequire(import.meta.url)

/** @param {string} tool @param {string[]} args */
export const run = (tool, args) => execFileSync(process.execPath, [resolve(tool), ...args], { stdio: 'inherit' })
