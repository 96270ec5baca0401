// Builds dist/: the WebAssembly kernels, the Prisma client, the library with its types, the command and the web app.
import { execFileSync } from 'node:child_process'
import {
  chmodSync,
  copyFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs'
import { createRequire } from 'node:module'
import { build } from 'esbuild'
import manifest from '../package.json' with { type: 'json' }
import { ROOT, markFresh } from './freshness.js'

process.chdir(ROOT)
const { resolve } = createRequire(import.meta.url)

/** @param {string} tool @param {string[]} args */
const run = (tool, args) => execFileSync(process.execPath, [resolve(tool), ...args], { stdio: 'inherit' })

rmSync('dist', { recursive: true, force: true })

const MODULES = {
  'kernels.wasm': ['solver/linalg', 'simd'],
  'kernels-fused.wasm': ['solver/linalg', 'simd,relaxed-simd'],
  'sinex.wasm': ['solver/formats/sinex', 'simd'],
}
for (const [name, [folder, features = '']] of Object.entries(MODULES)) {
  run('assemblyscript/bin/asc.js', [
    `${folder}/assembly/index.ts`,
    ...['--outFile', `solver/${name}`, '-O3', '--noAssert', '--disableWarning', '112', '--enable', features, '--runtime', 'stub', '--use', 'abort='],
  ])
}

// Neither setting is used: they keep Prisma from downloading an engine and from reporting home.
Object.assign(process.env, { CHECKPOINT_DISABLE: '1', PRISMA_SCHEMA_ENGINE_BINARY: process.execPath })
run('prisma/build/index.js', ['generate', '--no-hints', '--schema', 'prisma/schema.prisma'])

// Loading these file by file would take longer than a small adjustment does.
const BUNDLED = ['zod', 'yaml', 'commander', 'cli-progress', 'csv-parse', 'csv-stringify', 'tinyglobby']
BUNDLED.push('fastest-levenshtein', 'd3-random', 'fft.js', 'delaunator', 'quickselect')
const { metafile } = await build({
  entryPoints: {
    index: 'solver/index.ts',
    cli: 'api/cli/main.ts',
    thread: 'api/threads/thread.ts',
    helper: 'solver/crew/helper.ts',
  },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  metafile: true,
  minifyWhitespace: true,
  lineLimit: 200,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  external: Object.keys(manifest.dependencies).filter((name) => !BUNDLED.includes(name)),
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
  logLevel: 'warning',
})
const packages = new Set(
  Object.keys(metafile.inputs).flatMap((path) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
)
const licences = [...packages].map((folder) => {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name)) ?? 'package.json'
  return `${folder}\n\n${readFileSync(`${folder}/${file}`, 'utf8')}`
})
writeFileSync('dist/THIRD-PARTY-LICENCES.txt', licences.join('\n\n'))
for (const name of Object.keys(MODULES)) copyFileSync(`solver/${name}`, `dist/${name}`)
chmodSync('dist/cli.js', 0o755)
run('typescript/bin/tsc', ['-p', 'solver/tsconfig.types.json'])

run('../node_modules/gql.tada/bin/cli.js', ['generate-output', '--tsconfig', 'web/tsconfig.json'])
process.env.NEXT_TELEMETRY_DISABLED = '1'
run('next/dist/bin/next', ['build', 'web'])
renameSync('web/out', 'dist/web')
mkdirSync('dist/web/basemap')
for (const file of ['countries-50m.json', 'countries-10m.json', 'LICENSE'])
  copyFileSync(resolve(`world-atlas/${file}`), `dist/web/basemap/${file}`)
markFresh()
