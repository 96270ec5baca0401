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
  return read(reference.name, readOriginal(dataFolder, reference), { companions, frame })
}

export const readStoredReference = (order: ReferenceOrder): Reference => ({
  ...readWith(readReference, order),
  frame: order.reference.frame ?? undefined,
})

/** Where the catalogue has no frame for it, it has the one that its file states. */
export const readStoredField = (order: ReferenceOrder): PublishedField => readWith(readField, order)
