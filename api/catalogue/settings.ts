/** Saved settings. One set is the default, which `startAdjustment` takes unless told otherwise. */
import { isDeepStrictEqual } from 'node:util'
import { RECOMMENDED_SETTINGS, settingsFaults, settingsSchema, throwIfAny, validate } from '../../solver/internal.js'
import type { Catalogue, Transaction } from './catalogue.js'
import type { Prisma } from './generated/client.js'
import { checkedName, found, refuse, toJson, type SavedSettings } from './rows.js'
import { checkRunnable } from './settings-checks.js'
import type { Setup } from './setup.js'
import { parseStoredSettings } from './stored-settings.js'

const DEFAULT_NAME = 'default'

export type { Setup }

export interface NamedSetup extends Setup {
  name: string
  isDefault: boolean
  adjustAfterImport: boolean
}

const named = ({ name, isDefault, values, referenceId, adjustAfterImport }: SavedSettings): NamedSetup => ({
  name,
  referenceId,
  adjustAfterImport,
  isDefault: isDefault ?? false,
  values: parseStoredSettings(values),
})

/**
 * Until some are saved, the solver's defaults on the newest reference. With `recommendedIfFirst`, a catalogue that has no
 * result yet gets the recommended settings instead, and they stay its default ones once an adjustment has had them.
 */
export async function defaultSetup(tx: Transaction, recommendedIfFirst = false): Promise<NamedSetup> {
  const saved = await tx.savedSettings.findUnique({ where: { isDefault: true } })
  if (saved) return named(saved)
  const reference = await tx.referenceFrame.findFirst({
    where: { fieldOnly: false, withdrawn: false },
    orderBy: { id: 'desc' },
  })
  return {
    name: DEFAULT_NAME,
    isDefault: true,
    adjustAfterImport: false,
    values: settingsSchema.parse((await takesRecommended(tx, recommendedIfFirst)) ? RECOMMENDED_SETTINGS : {}),
    referenceId: reference?.id ?? null,
  }
}

async function takesRecommended(tx: Transaction, ifFirst: boolean): Promise<boolean> {
  const any = async (where: Prisma.AdjustmentWhereInput): Promise<boolean> =>
    (await tx.adjustment.count({ where, take: 1 })) > 0
  if (await any({ fromDefault: true, settings: { path: ['autoEvents'], equals: true } })) return true
  return ifFirst && !(await any({ status: { notIn: ['FAILED', 'CANCELLED'] } }))
}

export async function setupNamed(tx: Transaction, name: string): Promise<NamedSetup | null> {
  const saved = await tx.savedSettings.findUnique({ where: { name } })
  if (saved) return named(saved)
  const defaults = await defaultSetup(tx)
  return defaults.name === name ? defaults : null
}

/** The default first. */
export async function allSetups({ db }: Catalogue, recommendedIfFirst = false): Promise<NamedSetup[]> {
  const others = await db.savedSettings.findMany({ where: { isDefault: null }, orderBy: { name: 'asc' } })
  return [await defaultSetup(db, recommendedIfFirst), ...others.map(named)]
}

export async function checkedSetup(tx: Transaction, given: unknown, referenceId: number | null): Promise<Setup> {
  const values = validate(settingsSchema, given)
  throwIfAny(settingsFaults(values))
  const { method = 'none' } = values.datum
  if (referenceId !== null)
    found(
      await tx.referenceFrame.findUnique({ where: { id: referenceId, fieldOnly: false, withdrawn: false } }),
      `reference ${referenceId}`,
    )
  else if (method !== 'none')
    throw refuse(`The datum method "${method}" has no reference`, 'Import one, and choose it as "datum.reference"')
  return { values, referenceId }
}

/** The frame that the user stated for the reference names the result too, where the datum rests on it. */
export async function withFrame(tx: Transaction, { values, referenceId }: Setup): Promise<Setup> {
  const unnamed = values.frame === undefined && referenceId !== null && values.datum.method !== 'none'
  const reference = unnamed ? await tx.referenceFrame.findUnique({ where: { id: referenceId } }) : null
  return { referenceId, values: reference?.frame ? { ...values, frame: reference.frame } : values }
}

export interface SettingsToSave {
  /** Default: the name of the default settings. */
  name?: string | null
  /** Left out, those saved under the name stay, or a new name starts from the default ones. */
  setup?: { values: unknown; referenceId: number | null }
  makeDefault?: boolean | null
  adjustAfterImport?: boolean | null
  /** False refuses a name that is taken. */
  replace?: boolean | null
}

async function checkNameIsFree(tx: Transaction, name: string): Promise<void> {
  if (await setupNamed(tx, name)) throw refuse(`There are settings named ${name} already`, 'Choose another name')
}

async function store(
  tx: Transaction,
  { name, values, referenceId, isDefault, adjustAfterImport }: NamedSetup,
): Promise<NamedSetup> {
  const data = { values: toJson(values), referenceId, isDefault: isDefault || null, adjustAfterImport }
  return named(await tx.savedSettings.upsert({ where: { name }, create: { name, ...data }, update: data }))
}

async function saveSettingsIn(
  tx: Transaction,
  given: Omit<SettingsToSave, 'setup'>,
  setup: Setup | undefined,
): Promise<NamedSetup> {
  const defaults = await defaultSetup(tx)
  const name = checkedName(given.name ?? defaults.name)
  if (given.replace === false) await checkNameIsFree(tx, name)
  const old = await setupNamed(tx, name)
  const { values, referenceId } = setup ?? old ?? defaults
  const takesOver = given.makeDefault === true && name !== defaults.name
  // The default settings may never have been saved, and would otherwise be lost.
  if (takesOver) await store(tx, { ...defaults, isDefault: false })
  return store(tx, {
    name,
    values,
    referenceId,
    isDefault: takesOver || name === defaults.name,
    adjustAfterImport: given.adjustAfterImport ?? old?.adjustAfterImport ?? false,
  })
}

export function saveSettings(catalogue: Catalogue, given: SettingsToSave): Promise<NamedSetup> {
  return catalogue.write(async (tx) => {
    const setup = given.setup && (await checkedSetup(tx, given.setup.values, given.setup.referenceId))
    if (setup) await checkRunnable(tx, setup)
    return saveSettingsIn(tx, given, setup)
  })
}

/** Adjustments that ran with the settings follow them to their new name. */
export function renameSettings(catalogue: Catalogue, name: string, wanted: string): Promise<NamedSetup> {
  const newName = checkedName(wanted)
  return catalogue.write(async (tx) => {
    const old = found(await setupNamed(tx, name), `set of settings named ${name}`)
    if (newName === name) return old
    await checkNameIsFree(tx, newName)
    await store(tx, old)
    await tx.adjustment.updateMany({ where: { settingsName: name }, data: { settingsName: newName } })
    return named(await tx.savedSettings.update({ where: { name }, data: { name: newName } }))
  })
}

export function deleteSettings(catalogue: Catalogue, name: string): Promise<NamedSetup> {
  return catalogue.write(async (tx) => {
    if (found(await setupNamed(tx, name), `set of settings named ${name}`).isDefault) {
      throw refuse('The default settings cannot be deleted', 'Make others the default first')
    }
    return named(await tx.savedSettings.delete({ where: { name } }))
  })
}

/** Makes a project's settings the default ones. Returns whether that changed them. */
export function storeProjectSettings(
  catalogue: Catalogue,
  values: unknown,
  referenceId: number | null,
): Promise<boolean> {
  return catalogue.write(async (tx) => {
    const before = await tx.savedSettings.findUnique({ where: { isDefault: true } })
    const after = await saveSettingsIn(tx, {}, await checkedSetup(tx, values, referenceId))
    return !before || !isDeepStrictEqual(named(before), after)
  })
}
