#!/usr/bin/env node
import { allCommands } from './all-commands.js'
import { setEngineFlags } from './engine-flags.js'
import { runProgram } from './program.js'

// After the imports, since Node.js has to compile its own modules anew once a flag has changed.
setEngineFlags()
await runProgram(allCommands())
