/** Published solutions. Each is a velocity field, and those with positions can also carry a datum. */
import { baseName, frameNamed } from '../../solver/internal.js'
import type { Catalogue, Transaction } from './catalogue.js'
import { checkedName, found, type Changes, type Companion, type ReferenceFrame } from './rows.js'

export const allReferences = ({ db }: Catalogue): Promise<ReferenceFrame[]> =>
  db.referenceFrame.findMany({ orderBy: { id: 'asc' } })

export function updateReference(
  catalogue: Catalogue,
  id: number,
  { name, frame }: Changes<Pick<ReferenceFrame, 'name' | 'frame'>>,
): Promise<ReferenceFrame> {
  return catalogue.write(async (tx) => {
    const old = found(await tx.referenceFrame.findUnique({ where: { id } }), `reference ${id}`)
    return tx.referenceFrame.update({
      where: { id },
      data: { name: checkedName(name ?? old.name), frame: frame && checkedName(frame) },
    })
  })
}

export interface StoredName {
  name: string
  sha256: string
}

/** What it takes to read a reference. */
export interface ReferenceRecord extends StoredName {
  frame: string | null
  companions: StoredName[]
}

const stemOf = (name: string): string =>
  baseName(name)
    .toLowerCase()
    .replace(/\.(crd|vel)(\.\w+)?$/, '')

/** A VEL file goes with the CRD file of its name, and a post-seismic model with the references of its frame. */
export function completes(companion: Companion, reference: ReferenceFrame & { file: { name: string } }): boolean {
  if (companion.referenceIds.includes(reference.id)) return true
  if (companion.kind === 'VELOCITIES')
    return /\.crd\b/i.test(reference.file.name) && stemOf(companion.name) === stemOf(reference.file.name)
  const frame = frameNamed(companion.frame ?? '')
  return !reference.fieldOnly && frame !== undefined && frame === frameNamed(reference.frame ?? '')
}

/** With the newest companion of each kind. */
export async function referenceRecord(tx: Transaction, id: number): Promise<ReferenceRecord> {
  const reference = found(
    await tx.referenceFrame.findUnique({ where: { id }, include: { file: true } }),
    `reference ${id}`,
  )
  const own = (await tx.companion.findMany({ where: { file: { withdrawnAt: null } }, orderBy: { id: 'asc' } })).filter(
    (companion) => completes(companion, reference),
  )
  const newest = new Map(own.map(({ kind, name, fileSha256 }) => [kind, { name, sha256: fileSha256 }]))
  return {
    name: reference.name,
    sha256: reference.fileSha256,
    frame: reference.frame,
    companions: [...newest.values()],
  }
}

export const referenceRecordOf = ({ db }: Catalogue, id: number): Promise<ReferenceRecord> => referenceRecord(db, id)

/** To read a reference as it came: under its file's name, and with no frame stated for it. */
export async function originalRecordOf({ db }: Catalogue, id: number): Promise<ReferenceRecord> {
  const record = await referenceRecord(db, id)
  const file = await db.storedFile.findUniqueOrThrow({ where: { sha256: record.sha256 } })
  return { ...record, name: file.name, frame: null }
}
