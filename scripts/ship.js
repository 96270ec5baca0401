// Copies what runs, and nothing else, from a built checkout into a new folder: `node scripts/ship.js FOLDER`.
// `npm prune` would keep Prisma's command and TypeScript, which are optional peers of Prisma's client.
import { cpSync, existsSync, readFileSync } from 'node:fs'
import { basename, dirname, join, relative, resolve, sep } from 'node:path'
import { BUNDLED } from './bundled-libraries.js'
import { ROOT } from './freshness.js'

const OWN_FILES = ['package.json', 'LICENSE', 'prisma/migrations', 'dist']

/** Of paths within the checkout. */
const NEVER_LOADED = [
  /^dist\/types$/,
  /\.(map|[cm]?ts|md)$/,
  // Prisma's client has a query compiler for each kind of database, in two sizes and two module formats.
  /@prisma\/client\/runtime\/query_compiler_(?!fast_bg\.postgresql\.(wasm-base64\.)?mjs)/,
  /@graphql-yoga\/render-graphiql\/cjs$/,
]
const LICENCE = /^(licen[cs]e|notice|copying)/i

/** @typedef {{ dependencies?: Record<string, string>, optionalDependencies?: Record<string, string> }} Manifest */
/** @type {(text: string) => Manifest} */
const parseManifest = JSON.parse

/**
 * Where Node.js finds a package from a folder.
 * @param {string} name @param {string} from @returns {string | undefined}
 */
function folderOf(name, from) {
  const folder = join(from, 'node_modules', name)
  if (existsSync(folder)) return folder
  return relative(ROOT, from) === '' ? undefined : folderOf(name, dirname(from))
}

/**
 * Adds the folders of all that a package depends on. Peers are left to those who depend on them in earnest.
 * @param {string} folder @param {Set<string>} found @param {string[]} without
 */
function addDependencies(folder, found, without = []) {
  const { dependencies, optionalDependencies = {} } = parseManifest(readFileSync(join(folder, 'package.json'), 'utf8'))
  for (const name of Object.keys({ ...dependencies, ...optionalDependencies })) {
    if (name.startsWith('@types/') || without.includes(name)) continue
    const other = folderOf(name, folder)
    if (!other && !(name in optionalDependencies)) throw new Error(`${name} is not installed. Run "npm ci".`)
    if (!other || found.has(other)) continue
    found.add(other)
    addDependencies(other, found)
  }
}

/** Packages within a package are copied in their own right, if they are needed. @param {string} path */
function isShipped(path) {
  if (LICENCE.test(basename(path))) return true
  const inCheckout = relative(ROOT, path).replaceAll(sep, '/')
  return basename(path) !== 'node_modules' && !NEVER_LOADED.some((pattern) => pattern.test(inCheckout))
}

const [target] = process.argv.slice(2)
if (!target || existsSync(target)) {
  console.error('Name a folder that does not exist yet: node scripts/ship.js FOLDER')
  process.exit(1)
}
const sources = new Set(OWN_FILES.map((name) => join(ROOT, name)))
addDependencies(ROOT, sources, BUNDLED)
for (const source of sources) {
  cpSync(source, resolve(target, relative(ROOT, source)), {
    recursive: true,
    verbatimSymlinks: true,
    filter: isShipped,
  })
}
