/** `npm run bench -- [peer] [compare] [stages] [growth] [import] [readjust] [api] [fetch]`: the figures of docs/performance.md. */
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs'
import { availableParallelism, cpus, tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'
import { suggest } from '../solver/internal.js'
import { againstBuild } from './against-build.js'
import { againstPeer } from './against-peer.js'
import { answering, readjusting } from './catalogue.js'
import { growth } from './growth.js'
import { importing } from './importing.js'
import { benchmarkNetworks } from './networks.js'
import { CLI, measure } from './processes.js'
import { publicData } from './public-data.js'

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    peer: { type: 'string' },
    baseline: { type: 'string' },
    years: { type: 'string' },
    stations: { type: 'string', default: '300' },
    folder: { type: 'string' },
    runs: { type: 'string', default: '3' },
  },
})
// The benchmarks must never reach the database of whoever runs them.
delete process.env.DATABASE_URL

const baseline = values.baseline === undefined ? undefined : resolve(values.baseline)

function compare(folder: string): void {
  if (!baseline) throw new Error('"compare" needs --baseline, with the path of dist/cli.cjs of another build.')
  againstBuild(folder, baseline, Number(values.runs))
}

async function readjust(folder: string): Promise<void> {
  for (const cli of baseline ? [baseline, CLI] : [CLI]) {
    if (baseline) console.log(cli === baseline ? 'Baseline' : '\nThis build')
    await readjusting(folder, cli, Number(values.years ?? 10))
  }
}

function stages(folder: string): void {
  const script = fileURLToPath(new URL('stages.ts', import.meta.url))
  for (const { title, project } of benchmarkNetworks(folder)) {
    const command = [process.execPath, '--import', 'tsx', script, project, join(folder, 'out')]
    console.log(`${title}\n${measure(command, { EPOCHFRAME_KERNELS: 'wasm' }).stdout}`)
  }
}

const PARTS: Record<string, (folder: string) => void | Promise<void>> = {
  peer: (folder) => againstPeer(folder, values.peer, Number(values.runs)),
  compare,
  stages,
  growth,
  import: (folder) => importing(folder, baseline, Number(values.runs)),
  readjust,
  api: answering,
  fetch: (folder) => publicData(folder, Number(values.stations), Number(values.years ?? 15)),
}
const parts = (positionals.length > 0 ? positionals : ['peer']).map((name) => {
  const part = PARTS[name]
  if (!part) throw new Error(`There is no benchmark "${name}". ${suggest(name, Object.keys(PARTS))}.`)
  return part
})

const folder = values.folder ? resolve(values.folder) : mkdtempSync(join(tmpdir(), 'epochframe-bench-'))
mkdirSync(folder, { recursive: true })
console.log(`${availableParallelism()} cores of ${cpus()[0]?.model}, Node.js ${process.version}`)
try {
  for (const part of parts) {
    console.log()
    await part(folder)
  }
} finally {
  if (!values.folder) rmSync(folder, { recursive: true })
}
