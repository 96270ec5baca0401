/** fetched.json: what a folder holds from the archives, and what was chosen. */
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import * as z from 'zod'
import { InputError, readBytes, writeWhole } from '../../solver/internal.js'
import { STATION_CODE } from './stations.js'

export const RECORD_FILE = 'fetched.json'

const fileSchema = z.object({
  url: z.url(),
  fetchedAt: z.string(),
  sha256: z.string(),
  bytes: z.number(),
  /** Of the file on disk. While that stays, its hash need not be taken again. */
  modifiedMs: z.number(),
  /** As the server told them. */
  version: z.object({ etag: z.string(), lastModified: z.string(), bytes: z.number() }).partial(),
  stamp: z.string().optional(),
  /** The codes in it, parted by blanks. */
  sites: z.string(),
  lastEpoch: z.string().nullable(),
})

const choiceSchema = z.object({
  sites: z.array(z.string().regex(STATION_CODE)).default([]),
  /** Nine-character names that the user gave, by code. */
  longNames: z.record(z.string(), z.string()).default({}),
  weeks: z.object({ first: z.int(), last: z.int().optional() }).optional(),
  /** The project file, and the hash of the text that was last made for it. */
  project: z.object({ name: z.string().regex(/^project(-\w+)?\.yaml$/), sha256: z.string() }).optional(),
})

const recordSchema = z.object({
  ngl: choiceSchema.prefault({}),
  epn: choiceSchema.prefault({}),
  /** By their paths in the folder. */
  files: z.record(z.string(), fileSchema).default({}),
})

export type FetchRecord = z.output<typeof recordSchema>
export type FetchedFile = z.output<typeof fileSchema>
export type ArchiveName = Exclude<keyof FetchRecord, 'files'>

export function readRecord(folder: string): FetchRecord {
  const file = join(folder, RECORD_FILE)
  if (!existsSync(file)) return recordSchema.parse({})
  const text = readBytes(file).toString()
  try {
    return recordSchema.parse(JSON.parse(text))
  } catch {
    const remedy = 'Delete it. The stations are then chosen anew, and all files are downloaded again'
    throw new InputError({ file, cause: 'The record of what was fetched is damaged', remedy })
  }
}

export const writeRecord = (folder: string, record: FetchRecord): Promise<void> =>
  writeWhole(join(folder, RECORD_FILE), `${JSON.stringify(record, null, 1)}\n`)
