import { dateOf, MAX_AZIMUTH_DEGREES, MAX_ECCENTRICITY_M } from '../../solver/internal.js'
import type { Catalogue, Transaction } from './catalogue.js'
import { correct } from './corrections/history.js'
import { checkedName, found, refuse, type Changes, type Equipment } from './rows.js'
import { existingSite } from './sites.js'

export type EquipmentChanges = Changes<Omit<Equipment, 'id' | 'siteCode' | 'source' | 'origin' | 'lastSeenAt'>>

export const equipmentOfSites = ({ db }: Catalogue, codes: string[]): Promise<Equipment[]> =>
  db.equipment.findMany({ where: { siteCode: { in: codes } }, orderBy: [{ installedAt: 'asc' }, { kind: 'asc' }] })

const inWords = ({ kind, model, siteCode, installedAt }: Equipment): string =>
  `the ${kind.toLowerCase()} ${model} at ${siteCode} from ${dateOf(+installedAt)}`

export function createEquipment(
  catalogue: Catalogue,
  site: string,
  given: EquipmentChanges,
  source = 'user',
): Promise<Equipment> {
  return catalogue.write(async (tx) => {
    checkMeasures(given)
    const { code } = await existingSite(tx, site)
    return tx.equipment.create({ data: { ...(await checked(tx, code, given)), siteCode: code, source } })
  })
}

export function updateEquipment(catalogue: Catalogue, id: number, changes: EquipmentChanges): Promise<Equipment> {
  return correct(catalogue, ['Equipment'], async (tx) => {
    const old = found(await tx.equipment.findUnique({ where: { id } }), `equipment ${id}`)
    checkMeasures(changes)
    const data = await checked(tx, old.siteCode, { ...old, ...changes }, id)
    return { outcome: await tx.equipment.update({ where: { id }, data }), description: `Edited ${inWords(old)}` }
  })
}

export function deleteEquipment(catalogue: Catalogue, id: number): Promise<Equipment> {
  return correct(catalogue, ['Equipment'], async (tx) => {
    const old = found(await tx.equipment.findUnique({ where: { id } }), `equipment ${id}`)
    return { outcome: await tx.equipment.delete({ where: { id } }), description: `Deleted ${inWords(old)}` }
  })
}

function checkMeasures({ eccentricity, azimuth }: EquipmentChanges): void {
  if (eccentricity?.some((metres) => !(Math.abs(metres) <= MAX_ECCENTRICITY_M)))
    throw refuse(
      `The eccentricity is more than ${MAX_ECCENTRICITY_M} m`,
      'Give it in mm, from the marker to the antenna',
    )
  if (!(Math.abs(azimuth ?? 0) <= MAX_AZIMUTH_DEGREES))
    throw refuse(`The azimuth is ${azimuth}`, `Give -${MAX_AZIMUTH_DEGREES} to ${MAX_AZIMUTH_DEGREES} degrees`)
}

async function checked(tx: Transaction, code: string, given: EquipmentChanges, id?: number) {
  const { kind, model, installedAt, removedAt, serialNumber, firmware, radome, azimuth } = given
  if (!kind || !model || !installedAt)
    throw refuse('Equipment needs a kind, a model and a date of installation', 'Give all three')
  if (removedAt && removedAt <= installedAt)
    throw refuse('It is removed before it is installed', 'Correct one of the dates')
  if (await tx.equipment.findFirst({ where: { siteCode: code, kind, installedAt, id: { not: id } } })) {
    throw refuse(`${code} has another ${kind.toLowerCase()} installed at that moment`, 'Edit that entry instead')
  }
  return {
    kind,
    model: checkedName(model),
    installedAt,
    removedAt,
    serialNumber,
    firmware,
    radome,
    azimuth,
    eccentricity: given.eccentricity ?? [],
    origin: 'declared',
    lastSeenAt: null,
  }
}
