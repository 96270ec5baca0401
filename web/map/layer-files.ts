/** The GeoJSON files that a user has laid over the map. They stay in this browser, and never reach the server. */
import { useSyncExternalStore } from 'react'
import type { UserLayer } from '../../drawing/map/user-layers'
import { readGeoJson } from './read-geojson'

const MOST_MEGABYTES = 100
/** Each shows on the light map and on the dark one. */
const COLOURS = ['#d1352b', '#2a8fd0', '#3a9a4a', '#9a6fc4', '#b0801a']
const DATABASE = 'epochframe'
const STORE = 'layers'

interface Stored extends Pick<UserLayer, 'colour' | 'showsNames'> {
  /** A file of the same name takes its place. */
  fileName: string
  content: Blob
  addedAt: number
  isShown: boolean
}

export type LayerFile = Stored & UserLayer

const NONE: LayerFile[] = []
let files = NONE
let restoring: Promise<void> | undefined
const listeners = new Set<() => void>()

function publish(next: LayerFile[]): void {
  files = next.toSorted((a, b) => a.addedAt - b.addedAt)
  for (const listener of listeners) listener()
}

/** Settles once the change is on the disk. */
function inStore<Result>(
  mode: IDBTransactionMode,
  ask: (store: IDBObjectStore) => IDBRequest<Result>,
): Promise<Result> {
  return new Promise((resolve, reject) => {
    const fail = (): void =>
      reject(new Error('This browser could not store the change, which lasts only until the page is loaded again.'))
    const opening = indexedDB.open(DATABASE)
    opening.onupgradeneeded = () => opening.result.createObjectStore(STORE, { keyPath: 'fileName' })
    opening.onerror = fail
    opening.onsuccess = () => {
      const transaction = opening.result.transaction(STORE, mode)
      const request = ask(transaction.objectStore(STORE))
      transaction.oncomplete = () => resolve(request.result)
      transaction.onabort = fail
      opening.result.close()
    }
  })
}

const read = async (stored: Stored): Promise<LayerFile> => ({
  ...stored,
  name: stored.fileName.replace(/\.(geo)?json$/i, ''),
  features: readGeoJson(new Uint8Array(await stored.content.arrayBuffer()), stored.fileName),
})

async function restore(): Promise<void> {
  const stored = await inStore('readonly', (store) => store.getAll() as IDBRequest<Stored[]>).catch(() => [])
  const readings = await Promise.allSettled(stored.map(read))
  if (stored.length > 0) publish(readings.flatMap((reading) => (reading.status === 'fulfilled' ? reading.value : [])))
}

function subscribe(listener: () => void): () => void {
  restoring ??= restore()
  listeners.add(listener)
  return () => listeners.delete(listener)
}

export const useLayerFiles = (): LayerFile[] =>
  useSyncExternalStore(
    subscribe,
    () => files,
    () => NONE,
  )

const allBut = (fileName: string): LayerFile[] => files.filter((file) => file.fileName !== fileName)

/** Adds it, or puts it in the place of the one with its name. */
export async function keepLayerFile(file: LayerFile): Promise<void> {
  const { fileName, content, addedAt, isShown, colour, showsNames } = file
  publish([...allBut(fileName), file])
  await inStore('readwrite', (store) => store.put({ fileName, content, addedAt, isShown, colour, showsNames }))
}

export async function addLayerFile(file: File): Promise<void> {
  const fileName = file.name
  if (file.size > MOST_MEGABYTES * 1e6)
    throw new Error(`${fileName}: it is larger than ${MOST_MEGABYTES} MB. Cut it to your region, or simplify it.`)
  await restoring
  const unused = COLOURS.find((colour) => files.every((other) => other.colour !== colour)) ?? COLOURS[0]!
  const {
    colour = unused,
    showsNames = true,
    addedAt = Date.now(),
  } = files.find((other) => other.fileName === fileName) ?? {}
  // A copy, which outlasts the file on the disk.
  const content = new Blob([await file.arrayBuffer()])
  await keepLayerFile(await read({ fileName, content, addedAt, isShown: true, colour, showsNames }))
}

export async function removeLayerFile({ fileName }: LayerFile): Promise<void> {
  publish(allBut(fileName))
  await inStore('readwrite', (store) => store.delete(fileName))
}
