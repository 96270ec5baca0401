// Builds dist/: the WebAssembly kernels, the Prisma client, the library with its types, the command and the web app.
import { chmodSync, copyFileSync, mkdirSync, renameSync, rmSync } from 'node:fs'
import { MODULES, assemble } from './assemble.js'
import { ROOT, markFresh } from './freshness.js'
import { resolve, run } from './tools.js'

process.chdir(ROOT)
rmSync('dist', { recursive: true, force: true })

assemble()

// Neither setting is used: they keep Prisma from downloading an engine and from reporting home.
Object.assign(process.env, { CHECKPOINT_DISABLE: '1', PRISMA_SCHEMA_ENGINE_BINARY: process.execPath })
run('prisma/build/index.js', ['generate', '--no-hints', '--schema', 'prisma/schema.prisma'])

await import('./bundle.js')
for (const name of MODULES) copyFileSync(`solver/${name}`, `dist/${name}`)
for (const name of ['cli.cjs', 'cli.js']) chmodSync(`dist/${name}`, 0o755)
run('typescript/bin/tsc', ['-p', 'solver/tsconfig.types.json'])

run('../node_modules/gql.tada/bin/cli.js', ['generate-output', '--tsconfig', 'web/tsconfig.json'])
process.env.NEXT_TELEMETRY_DISABLED = '1'
run('next/dist/bin/next', ['build', 'web'])
renameSync('web/out', 'dist/web')
mkdirSync('dist/web/basemap')
for (const file of ['countries-50m.json', 'countries-10m.json', 'LICENSE'])
  copyFileSync(resolve(`world-atlas/${file}`), `dist/web/basemap/${file}`)
markFresh()
