// Writes the bytecode of the bundles that `adjust` runs, under the flags that the command sets.
import { writeFileSync } from 'node:fs'
import { setFlagsFromString } from 'node:v8'
import { tuneEngine } from '../api/cli/tune-engine.js'
import { bytecodeFileOf, scriptOf } from '../solver/precompiled.js'

tuneEngine()
for (const bundle of ['dist/adjust.cjs', 'dist/helper-bundle.cjs']) {
  // V8 would leave each function until its first call.
  setFlagsFromString('--no-lazy')
  const script = scriptOf(bundle)
  setFlagsFromString('--lazy')
  writeFileSync(bytecodeFileOf(bundle), script.createCachedData())
}
