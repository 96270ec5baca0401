// Writes the bytecode of the bundles that `adjust` runs.
import { execFileSync } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import v8 from 'node:v8'
import { Bundle } from '../solver/precompiled.js'

/** @param {Bundle} bundle */
const save = ({ bytecodeFile, script }) => writeFileSync(bytecodeFile, script.createCachedData())

// V8 compiles a function at its first call. A helper needs nearly all of its own.
v8.setFlagsFromString('--no-lazy')
const helper = new Bundle('dist/helper-bundle.cjs')
v8.setFlagsFromString('--lazy')
save(helper)

// The command needs half of its own, and a small adjustment shows which.
const folder = mkdtempSync(join(tmpdir(), 'epochframe-build-'))
const command = new Bundle(resolve('dist/adjust.cjs'))
process.on('exit', () => {
  save(command)
  rmSync(folder, { recursive: true })
})
execFileSync(process.execPath, ['dist/cli.cjs', 'simulate', '--out', folder, '--years', '2', '--quiet'])
process.env.EPOCHFRAME_KERNELS = 'wasm'
process.argv.splice(2, Infinity, 'adjust', join(folder, 'project.json'), '--out', join(folder, 'out'), '--quiet')
process.stdout.write = () => true
// Bytecode bears the flags under which it is saved, and is loaded under the usual ones.
v8.setFlagsFromString = () => undefined
command.run()
