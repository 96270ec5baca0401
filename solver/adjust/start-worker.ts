/** The entry of a pool's threads. It runs the build of helper.ts. */
import { fileURLToPath } from 'node:url'
import { Bundle } from '../precompiled.js'

new Bundle(fileURLToPath(new URL('helper-bundle.cjs', import.meta.url))).run()
