// Hashes the sources: to tell whether dist/ was built from them, and for the key of the cache.
// This runs before any dependency is installed.
import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const ROOT = fileURLToPath(new URL('..', import.meta.url))
const STAMP = join(ROOT, 'dist', '.sources')

const BUILD_INPUTS = ['drawing', 'solver', 'api', 'web', 'prisma', 'scripts', 'package.json']
/** The solver, what stores and passes on its matrices, the flags of its kernels, and the versions of its libraries. */
const NUMERICAL_INPUTS = ['solver', 'api/threads', 'scripts/assemble.js', 'package.json']

const SOURCE = /\.(tsx?|js|json|prisma|graphql|css|svg)$/
const TEST_OR_GENERATED_FILE = /\.test\.ts$|-env\.d\.ts$/
const TEST_OR_GENERATED_FOLDERS = ['solver/testing', 'api/catalogue/generated', 'web/.next', 'web/out']

/** The sources at or under a path. @param {string} root @param {string} path @returns {string[]} */
function sourcesIn(root, path) {
  if (TEST_OR_GENERATED_FOLDERS.includes(path) || TEST_OR_GENERATED_FILE.test(path)) return []
  if (SOURCE.test(path)) return [path]
  return readdirSync(join(root, path), { withFileTypes: true })
    .filter((entry) => entry.isDirectory() || SOURCE.test(entry.name))
    .flatMap(({ name }) => sourcesIn(root, `${path}/${name}`))
}

/** @param {string} root @param {string[]} paths */
function hashOf(root, paths) {
  const hash = createHash('sha256')
  for (const file of paths.flatMap((path) => sourcesIn(root, path)).sort())
    hash.update(file).update(readFileSync(join(root, file)))
  return hash.digest('hex')
}

/** Changes with whatever the numbers depend on. A change to the app or the API alone leaves cached matrices valid. */
export const solverHash = (root = ROOT) => hashOf(root, NUMERICAL_INPUTS)

export const writeSolverHash = () => writeFileSync(join(ROOT, 'dist', '.solver'), solverHash())

export const markFresh = () => writeFileSync(STAMP, hashOf(ROOT, BUILD_INPUTS))

export const isFresh = () => existsSync(STAMP) && readFileSync(STAMP, 'utf8') === hashOf(ROOT, BUILD_INPUTS)
