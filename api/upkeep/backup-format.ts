/** A backup is a folder: each table in PostgreSQL's COPY text, the stored files under their own paths, and a manifest. */
import { createHash } from 'node:crypto'
import { createReadStream } from 'node:fs'
import { join } from 'node:path'
import * as z from 'zod'
import { InputError, readBytes, worded, writeWhole } from '../../solver/internal.js'

export const MANIFEST = 'manifest.json'
export const FORMAT_VERSION = 1

const sha256 = z.string().regex(/^[\da-f]{64}$/)
const identifier = z.string().regex(/^\w+$/)

const manifestSchema = z.object({
  formatVersion: z.literal(FORMAT_VERSION),
  version: z.string(),
  createdAt: z.string(),
  migrations: z.array(z.object({ name: z.string(), checksum: sha256 })),
  /** Each after those that it refers to. */
  tables: z.array(z.object({ name: identifier, columns: z.array(identifier), sha256 })),
  sequences: z.array(z.object({ name: identifier, value: z.string().regex(/^\d+$/) })),
  files: z.array(z.object({ path: z.string().regex(/^(files\/[\da-f]{2}|results)\/\w[\w.-]*$/), sha256 })),
})

export type Manifest = z.infer<typeof manifestSchema>

export const pathOfTable = (backup: string, name: string): string => join(backup, 'tables', `${name}.txt`)

export const targetOf = ({ name, columns }: Pick<Manifest['tables'][number], 'name' | 'columns'>): string =>
  `"${name}" (${columns.map((column) => `"${column}"`).join(', ')})`

export function readManifest(backup: string): Manifest {
  const file = join(backup, MANIFEST)
  let content: { formatVersion?: number } | null = null
  try {
    content = JSON.parse(readBytes(file).toString()) as typeof content
  } catch {
    // Told below, as any other manifest that cannot be used.
  }
  const { data } = manifestSchema.safeParse(content)
  if (data) return data
  throw new InputError(
    ((content as { formatVersion?: number } | null)?.formatVersion ?? 0) > FORMAT_VERSION
      ? { file, cause: 'The backup is in a newer format', remedy: 'Upgrade epochframe' }
      : {
          file,
          cause: 'The manifest is missing or damaged',
          remedy: 'Name the folder of a backup that ran to its end',
        },
  )
}

export async function* contentOf(path: string): AsyncGenerator<Uint8Array> {
  try {
    yield* createReadStream(path)
  } catch (error) {
    throw worded(error, path)
  }
}

/** Passes some content on, and at its end calls `done` with its SHA-256. If that throws, the content does not end well. */
export async function* hashing(
  content: AsyncIterable<Uint8Array>,
  done: (sha256: string) => void,
): AsyncGenerator<Uint8Array> {
  const hash = createHash('sha256')
  for await (const chunk of content) {
    hash.update(chunk)
    yield chunk
  }
  done(hash.digest('hex'))
}

/** Writes durably, and returns the SHA-256. */
export async function writeHashed(path: string, content: AsyncIterable<Uint8Array>): Promise<string> {
  let digest = ''
  await writeWhole(
    path,
    hashing(content, (found) => (digest = found)),
    { durable: true },
  )
  return digest
}
