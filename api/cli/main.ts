#!/usr/bin/env node
import { createRequire } from 'node:module'
import { tuneEngine } from './tune-engine.js'

tuneEngine()
// Loading all commands would take as long as a small adjustment does. This is the build of adjust-only.ts.
if (process.argv[2] === 'adjust') createRequire(import.meta.url)('./adjust.cjs')
else await import('./all-commands.js')
