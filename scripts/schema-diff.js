import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { PrismaPg } from '@prisma/adapter-pg'
import { bindMigrationAwareSqlAdapterFactory } from '@prisma/driver-adapter-utils'
import { openEmbedded } from '../api/database/embedded.js'

/**
 * @typedef {typeof import('@prisma/schema-engine-wasm') & WebAssembly.ModuleImports
 *   & { __wbg_set_wasm(exports: WebAssembly.Exports): void }} Bindings
 * @type {(specifier: string) => Promise<Bindings>}
 */
const importBindings = (specifier) => import(specifier)

/**
 * The SQL that turns one Prisma schema into another, or null if they need none.
 * @param {string | null} from @param {string} to
 */
export async function diffSchemas(from, to) {
  const bindings = await importBindings('@prisma/schema-engine-wasm/schema_engine_bg')
  const bytes = readFileSync(new URL('schema_engine_bg.wasm', import.meta.resolve('@prisma/schema-engine-wasm')))
  const { instance } = await WebAssembly.instantiate(bytes, { './schema_engine_bg.js': bindings })
  bindings.__wbg_set_wasm(instance.exports)
  const start = /** @type {() => void} */ (instance.exports.__wbindgen_start)
  start()

  // The engine wants a database to talk to, though it compares two files.
  const folder = mkdtempSync(join(tmpdir(), 'epochframe-diff-'))
  const database = await openEmbedded(folder)
  try {
    const adapter = bindMigrationAwareSqlAdapterFactory(
      new PrismaPg({ connectionString: database.url, allowExitOnIdle: true }),
    )
    const engine = await bindings.SchemaEngine.new({ datamodels: [['schema.prisma', to]] }, () => undefined, adapter)
    /** @param {string} content */
    const model = (content) => ({
      tag: /** @type {const} */ ('schemaDatamodel'),
      files: [{ path: 'schema.prisma', content }],
    })
    const { stdout, exitCode } = await engine.diff({
      from: from === null ? { tag: 'empty' } : model(from),
      to: model(to),
      script: true,
      exitCode: true,
      filters: { externalTables: [], externalEnums: [] },
    })
    return exitCode === 0 ? null : (stdout ?? '')
  } finally {
    await database.release()
    rmSync(folder, { recursive: true })
  }
}
