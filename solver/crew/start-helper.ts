/** The entry of a crew's threads. It runs the build of helper.ts. */
import { runBundle } from '../precompiled.js'

runBundle(new URL('helper-bundle.cjs', import.meta.url))
