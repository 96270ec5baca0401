/** Reads a published solution from the data folder, in the frame that the catalogue has for it. */
import { readField, readReference, type PublishedField, type Reference } from '../../solver/internal.js'
import { readOriginal } from '../catalogue/file-store.js'
import type { ReferenceRecord } from '../catalogue/references.js'

export interface ReferenceOrder {
  dataFolder: string
  reference: ReferenceRecord
}

function readWith<Content>(
  read: (...args: Parameters<typeof readReference>) => Content,
  { dataFolder, reference }: ReferenceOrder,
): Content {
  const companions = reference.companions.map((file) => ({ name: file.name, bytes: readOriginal(dataFolder, file) }))
  const frame = reference.frame ?? undefined
  return { ...read(reference.name, readOriginal(dataFolder, reference), { companions, frame }), frame }
}

export const readStoredReference = (order: ReferenceOrder): Reference => readWith(readReference, order)
export const readStoredField = (order: ReferenceOrder): PublishedField => readWith(readField, order)
