// Bundles the library, the command and the threads into dist/.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { build } from 'esbuild'
import manifest from '../package.json' with { type: 'json' }
import { writeSolverHash } from './freshness.js'
import { loadedOnUse } from './loaded-on-use.js'
import { resolve } from './tools.js'

// Loading these file by file would take longer than a small adjustment does.
const BUNDLED = ['zod', 'yaml', 'commander', 'cli-progress', 'csv-parse', 'csv-stringify', 'tinyglobby']
BUNDLED.push('fastest-levenshtein', 'd3-random', 'fft.js', 'delaunator', 'quickselect')

const REQUIRE =
  "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);"

/** @param {import('esbuild').BuildOptions} options */
const bundle = (options) =>
  build({
    ...{ outdir: 'dist', bundle: true, platform: 'node', target: 'node20', logLevel: 'warning' },
    ...{ minifyWhitespace: true, lineLimit: 200, legalComments: 'none' },
    external: Object.keys(manifest.dependencies).filter((name) => !BUNDLED.includes(name)),
    // Its other build loads a dependency in a way that is not bundled.
    alias: { fdir: resolve('fdir') },
    ...options,
    metafile: true,
  })

const { metafile } = await bundle({
  entryPoints: { index: 'solver/index.ts', 'all-commands': 'api/cli/all-commands.ts', thread: 'api/threads/thread.ts' },
  format: 'esm',
  splitting: true,
  banner: { js: REQUIRE },
})
// Node.js starts CommonJS sooner than a module. `cli.js` is the same command as a module, for scripts that name that file.
const MODULE_URL = "const moduleUrl = require('node:url').pathToFileURL(__filename).href;"
/** @type {import('esbuild').BuildOptions} */
const COMMON_JS = {
  format: 'cjs',
  outExtension: { '.js': '.cjs' },
  define: { 'import.meta.url': 'moduleUrl' },
  banner: { js: `'use strict'; ${MODULE_URL}` },
}
await bundle({
  ...COMMON_JS,
  entryPoints: { cli: 'api/cli/main.ts', helper: 'solver/adjust/start-worker.ts' },
  external: ['./all-commands.js'],
})
writeFileSync('dist/cli.js', "#!/usr/bin/env node\nimport './cli.cjs'\n")

// One file each starts 80 ms sooner than the modules above do. It has the form that solver/precompiled.ts runs.
await bundle({
  ...COMMON_JS,
  entryPoints: { adjust: 'api/cli/adjust-only.ts', 'helper-bundle': 'solver/adjust/worker.ts' },
  banner: { js: `(function (require, module, exports, __filename) {'use strict'; ${MODULE_URL}` },
  footer: { js: '})' },
  plugins: [loadedOnUse(['yaml', 'cli-progress', 'node:child_process', 'node:crypto', 'node:zlib'])],
})

const packages = new Set(
  Object.keys(metafile.inputs).flatMap((path) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
)
const licences = [...packages].map((folder) => {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name)) ?? 'package.json'
  return `${folder}\n\n${readFileSync(`${folder}/${file}`, 'utf8')}`
})
writeFileSync('dist/THIRD-PARTY-LICENCES.txt', licences.join('\n\n'))
writeSolverHash()
