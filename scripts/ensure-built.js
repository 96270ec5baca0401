// Installs and builds what is missing, so that a fresh clone needs one command only.
import { execSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT, isFresh } from './freshness.js'

/** @typedef {{ version: string, dependencies: Record<string, string>, devDependencies: Record<string, string> }} Manifest */

/** @type {(text: string) => Manifest} */
const parseManifest = JSON.parse

/** @param {string} folder */
function manifestIn(folder) {
  const file = join(folder, 'package.json')
  return existsSync(file) ? parseManifest(readFileSync(file, 'utf8')) : undefined
}

const own = manifestIn(ROOT)
const installed = Object.entries({ ...own?.dependencies, ...own?.devDependencies }).every(
  ([name, version]) => manifestIn(join(ROOT, 'node_modules', name))?.version === version,
)

if (!installed) execSync('npm ci --include=dev', { cwd: ROOT, stdio: 'inherit' })
if (!isFresh()) execSync('npm run build', { cwd: ROOT, stdio: 'inherit' })
