// Writes the migration from the last migrated schema to prisma/schema.prisma: `npm run migration -- NAME`.
// With --check it writes nothing, and fails if there is one to write. Prisma's WebAssembly engine needs no download.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT } from './freshness.js'
import { diffSchemas } from './schema-diff.js'

const SNAPSHOT = join(ROOT, 'prisma/migrations/migrated.prisma.txt')
const name = process.argv[2] ?? ''
if (!/^(--check|\w+)$/.test(name)) throw new Error('Give a name of letters, digits and underscores, or --check')

const schema = readFileSync(join(ROOT, 'prisma/schema.prisma'), 'utf8')
const sql = await diffSchemas(existsSync(SNAPSHOT) ? readFileSync(SNAPSHOT, 'utf8') : null, schema)
if (sql === null) console.log('The migrations cover the schema.')
else if (name === '--check') {
  console.error(`A migration is missing. Write it with "npm run migration -- NAME".\n\n${sql}`)
  process.exitCode = 1
} else {
  const folder = join(ROOT, 'prisma/migrations', `${new Date().toISOString().replace(/\D/g, '').slice(0, 14)}_${name}`)
  mkdirSync(folder)
  writeFileSync(join(folder, 'migration.sql'), sql)
  writeFileSync(SNAPSHOT, schema)
  console.log(`Wrote ${folder}`)
}
