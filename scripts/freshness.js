// Tells whether dist/ was built from the sources as they are now. Runs before any dependency is installed.
import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const ROOT = fileURLToPath(new URL('..', import.meta.url))
const STAMP = join(ROOT, 'dist', '.sources')

function hashSources() {
  const files = ['solver', 'api', 'web', 'prisma', 'scripts']
    .flatMap((folder) =>
      readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' }).map((file) => join(folder, file)),
    )
    .filter(
      (file) =>
        /\.(tsx?|js|json|prisma|graphql|css|svg)$/.test(file) &&
        !/\.test\.ts$|testing|generated|\.next|-env\.d\.ts/.test(file),
    )
  const hash = createHash('sha256')
  for (const file of [...files.sort(), 'package.json']) hash.update(file).update(readFileSync(join(ROOT, file)))
  return hash.digest('hex')
}

export const markFresh = () => writeFileSync(STAMP, hashSources())

export const isFresh = () => existsSync(STAMP) && readFileSync(STAMP, 'utf8') === hashSources()
