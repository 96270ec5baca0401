import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

/** Test cases and other producers' files, which are kept beside the repository and not in it. */
const SHARED = fileURLToPath(new URL('../../../shared', import.meta.url))

export const hasShared = existsSync(join(SHARED, 'cases'))
if (!hasShared) console.warn('Skipping the tests that read ../shared, because that folder is absent.')

export const shared = (...path: string[]) => join(SHARED, ...path)
