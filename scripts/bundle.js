// Bundles the library, the command and the threads into dist/.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { build } from 'esbuild'
import manifest from '../package.json' with { type: 'json' }
import { BUNDLED } from './bundled-libraries.js'
import { writeSolverHash } from './freshness.js'
import { resolve } from './tools.js'

const REQUIRE =
  "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);"

const { metafile } = await build({
  entryPoints: {
    index: 'solver/index.ts',
    cli: 'api/cli/main.ts',
    'solver-worker': 'solver/adjust/worker.ts',
    thread: 'api/threads/thread.ts',
  },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  banner: { js: REQUIRE },
  external: Object.keys(manifest.dependencies).filter((name) => !BUNDLED.includes(name)),
  // Its other build loads a dependency in a way that is not bundled.
  alias: { fdir: resolve('fdir') },
  minifyWhitespace: true,
  lineLimit: 200,
  legalComments: 'none',
  logLevel: 'warning',
  metafile: true,
})
// The command has both of these names.
writeFileSync('dist/cli.cjs', "#!/usr/bin/env node\nimport('./cli.js')\n")

const packages = new Set(
  Object.keys(metafile.inputs).flatMap((path) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
)
const licences = [...packages].map((folder) => {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name)) ?? 'package.json'
  return `${folder}\n\n${readFileSync(`${folder}/${file}`, 'utf8')}`
})
writeFileSync('dist/THIRD-PARTY-LICENCES.txt', licences.join('\n\n'))
writeSolverHash()
