#!/usr/bin/env node
import { setEngineFlags } from './engine-flags.js'

setEngineFlags()
await import('./all-commands.js')
