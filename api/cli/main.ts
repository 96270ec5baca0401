#!/usr/bin/env node
import { fileURLToPath } from 'node:url'
import { Bundle } from '../../solver/precompiled.js'
import { restrainCompiler, useFusedMultiplyAdd } from './tune-engine.js'

useFusedMultiplyAdd()
// Loading all commands would take as long as a small adjustment does. This is the build of adjust-only.ts.
if (process.argv[2] === 'adjust') new Bundle(fileURLToPath(new URL('adjust.cjs', import.meta.url))).run()
else {
  restrainCompiler()
  void import('./all-commands.js')
}
