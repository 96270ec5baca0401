/** Holds the solver's schema, GraphQL and the form to the same settings. A failure names the file that lacks one. */
import { getNamedType, isEnumType, isLeafType } from 'graphql'
import { expect, test } from 'vitest'
import * as z from 'zod'
import { parseStoredSettings } from '../api/catalogue/stored-settings.js'
import { schema } from '../api/graphql/schema.js'
import { settingsSchema } from '../solver/domain/settings.js'
import { editedSettings } from '../web/settings/edits'
import { SETTING_LIST } from '../web/settings/setting-list'
import { ALL_SETTINGS } from '../web/settings/settings-data'

/** Only the catalogue has this key: a project names a file there, and the solver is given its content. */
const REFERENCE = 'datum.reference'

/** Each of these gives the innermost keys as [path, the values of an enum]. */
function leavesOfSchema(node, path = []) {
  if (node.items) return leavesOfSchema(node.items, path)
  if (!node.properties) return [[path.join('.'), node.enum?.toSorted()]]
  return Object.entries(node.properties).flatMap(([key, child]) => leavesOfSchema(child, [...path, key]))
}

function leavesOfType(wrapped, path = []) {
  const type: any = getNamedType(wrapped)
  if (isEnumType(type))
    return [
      [
        path.join('.'),
        type
          .getValues()
          .map(({ value }) => value)
          .sort(),
      ],
    ]
  if (isLeafType(type) || path.join('.') === REFERENCE) return [[path.join('.'), undefined]]
  return Object.values<any>(type.getFields()).flatMap((field) => leavesOfType(field.type, [...path, field.name]))
}

function keysOfSelection({ selectionSet }, path = []) {
  if (!selectionSet || path.join('.') === REFERENCE) return [path.join('.')]
  return selectionSet.selections.flatMap((field) => keysOfSelection(field, [...path, field.name.value]))
}

const leaves = Object.fromEntries([...leavesOfSchema(z.toJSONSchema(settingsSchema, { io: 'input' })), [REFERENCE]])
const keys = Object.keys(leaves).sort()

test.each(['Settings', 'SettingsInput'])(
  '%s in api/graphql/types/setting-fields.ts has every key and value',
  (name) => {
    expect(Object.fromEntries(leavesOfType(schema.getType(name)))).toStrictEqual(leaves)
  },
)

test('the fragment in web/settings/settings-data.ts asks for every key', () => {
  expect(keysOfSelection(ALL_SETTINGS.definitions[0]).sort()).toEqual(keys)
})

test('web/settings/setting-list.ts has one entry for every key, and no others', () => {
  const covers = (entry, key) => `${key}.`.startsWith(`${entry.key}.`)
  expect(keys.filter((key) => SETTING_LIST.filter((entry) => covers(entry, key)).length !== 1)).toEqual([])
  expect(SETTING_LIST.filter((entry) => !keys.some((key) => covers(entry, key)))).toEqual([])
})

test('the form saves again what it does not show, and what was not edited', () => {
  const saved: any = {
    ...settingsSchema.parse({ deformation: { poleSites: ['POTS'] }, seasonal: { periodsDays: [351.4] } }),
    datum: { reference: { id: '7', name: 'IGS' }, sites: ['GOPE'] },
    unheardOf: 3,
  }
  expect(editedSettings(saved, { 'datum.sites': 'pots, joze', 'seasonal.inCampaigns': false })).toEqual({
    ...saved,
    datum: { reference: '7', sites: ['pots', 'joze'] },
    seasonal: { ...saved.seasonal, inCampaigns: false },
  })
})

test('stored settings get the defaults of the keys that they lack, and parsing them again changes nothing', () => {
  const stored = { screening: false, seasonal: {}, overrides: [{ site: 'pots', epoch: '2004-07-01', verdict: 'keep' }] }
  const parsed = parseStoredSettings(stored)
  expect(parsed).toMatchObject({ screening: false, noise: 'coloured', seasonal: { periodsDays: [365.25, 182.625] } })
  expect(parseStoredSettings(JSON.parse(JSON.stringify(parsed)))).toEqual(parsed)
})
