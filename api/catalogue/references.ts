import type { Catalogue } from './catalogue.js'
import { checkedName, found, type Changes, type ReferenceFrame } from './rows.js'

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
