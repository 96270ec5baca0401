#!/usr/bin/env node
import { runBundle } from '../../solver/precompiled.js'
import { tuneEngine } from './tune-engine.js'

tuneEngine()
// Loading all commands would take as long as a small adjustment does. This is the build of adjust-only.ts.
if (process.argv[2] === 'adjust') runBundle(new URL('adjust.cjs', import.meta.url))
else await import('./all-commands.js')
