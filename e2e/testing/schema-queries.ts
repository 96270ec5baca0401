/** Operations made from the schema, so that tests also cover the fields and arguments that are added later. */
import {
  getNamedType,
  getNullableType,
  isEnumType,
  isInputObjectType,
  isLeafType,
  isListType,
  isObjectType,
  isRequiredArgument,
} from 'graphql'
import { schema } from '../../api/graphql/schema.js'
import type { Random } from '../../solver/simulate/random.js'

/**
 * Values that a catalogue of `smallNetwork` takes, as literals: by `owner.name`, by name, or else by type. In mutations,
 * the sender puts a value of its own in place of each word in angle brackets.
 */
const SOUND = {
  ID: '1',
  Int: '3',
  Float: '1',
  Boolean: 'false',
  String: '"P001"',
  DateTime: '"2016-03-01"',
  'baseline.from': '"P002"',
  'mergeSites.into': '"P002"',
  'mergeDatasets.into': '<campaign>',
  'VelocityTieInput.sites': '["P001", "P002"]',
  'PositionInput.position': '[48, 17, 100]',
  'ProfileLineInput.to': '{ latitude: 50, longitude: 20 }',
  'saveSettings.name': '"other"',
  'renameSettings.name': '"other"',
  'createCampaign.name': '"<newName>"',
  'UploadInput.id': '"<upload>"',
  'UploadInput.name': '"campaign.snx"',
  'overrideOccupation.site': '"E000"',
  'overrideOccupation.epoch': '"<occupiedDay>"',
  'updateDataset.id': '<campaign>',
  'startTrial.without': '<campaign>',
  newCode: '"NEW1"',
  poleSites: '["P000", "P001", "P002"]',
  after: 'null',
  first: '1000',
  latitude: '48',
  longitude: '17',
  west: '0',
  south: '40',
  east: '30',
  north: '60',
}

/** Without these, a field would be refused before it came to the argument in question. */
const NEEDED_BESIDE = {
  EventInput: { epoch: '"<newDay>"' },
  'EventInput.tauDays': { kind: 'LOG' },
  'EventInput.degree': { kind: 'POLYNOMIAL' },
  'EventInput.end': { kind: 'PULSE' },
  EquipmentInput: { kind: 'ANTENNA', model: '"X"', installedAt: '"<newDay>"' },
  SettingsInput: { noise: 'WHITE', detectJumps: 'false', datum: '{ reference: 1 }' },
  DatumInput: { reference: '1' },
  VelocityTieInput: { sites: '["P001", "P002"]' },
  OccupationInput: { site: '"E000"', epoch: '"2016-03-01"' },
  saveSettings: { name: '"other"' },
  updateSolutions: { ids: '[1]' },
  overrideOutlier: { verdict: 'REJECT' },
  'updateSolutions.dataset': { ids: 'null' },
  'createEvent.event.epicentre': { site: '"*"' },
}

const pick = (random: Random, items) => items[Math.floor(random.uniform() * items.length)]
const fieldsOf = (type): any[] => Object.values(type.getFields())
const inBrackets = (type, literal: string) => (isListType(getNullableType(type)) ? `[${literal}]` : literal)
const written = (values) =>
  Object.entries(values)
    .map(([name, literal]) => `${name}: ${literal}`)
    .join(', ')
const called = (field, values) => (Object.keys(values).length > 0 ? `${field.name}(${written(values)})` : field.name)

function soundValue(owner: string, { name, type }): string {
  const named: any = getNamedType(type)
  const known = SOUND[`${owner}.${name}`] ?? SOUND[name]
  if (known) return known
  if (isEnumType(named)) return inBrackets(type, named.getValues()[0].name)
  if (!isInputObjectType(named)) return inBrackets(type, SOUND[named.name])
  return inBrackets(type, `{ ${written(soundValues(named.name, fieldsOf(named)))} }`)
}

/** Of the arguments of a field, or the fields of an input type. */
const soundValues = (owner: string, members: readonly any[]) => ({
  ...Object.fromEntries(members.filter(isRequiredArgument).map((one) => [one.name, soundValue(owner, one)])),
  ...NEEDED_BESIDE[owner],
})

/** A valid query that likes to go round in circles, with aliases, fragments and introspection. */
export function randomQuery(random: Random): string {
  const fragments: string[] = []
  let fieldsLeft = 150
  let aliasCount = 0

  function selection(type, depth: number): string {
    const fields = fieldsOf(type)
    const leaves = fields.filter((field) => isLeafType(getNamedType(field.type)))
    const others = fields.filter((field) => isObjectType(getNamedType(field.type)))
    const lists = others.filter((field) => /^\[|Connection|^Adjustment|^Estimate|^Site!?$/.test(String(field.type)))
    const goesOn = depth < 11 && fieldsLeft > 0
    const inner = goesOn ? [lists, random.uniform() < 0.4 ? others : []].map((some) => pick(random, some)) : []
    const chosen = new Set([...inner, ...random.shuffled(leaves).slice(0, 4)].filter(Boolean))
    fieldsLeft -= chosen.size
    const text = ['__typename', ...[...chosen].map((field) => fieldText(field, depth))].join(' ')
    if (random.uniform() < 0.8) return `{ ${text} }`
    fragments.push(`fragment F${fragments.length} on ${type.name} { ${text} }`)
    return `{ ...F${fragments.length - 1} }`
  }

  function fieldText(field, depth: number): string {
    const optional = field.args.filter(() => random.uniform() < 0.15)
    const values = Object.fromEntries(optional.map((arg) => [arg.name, soundValue(field.name, arg)]))
    const type = getNamedType(field.type)
    const call = called(field, { ...soundValues(field.name, field.args), ...values })
    if (isLeafType(type)) return call
    const text = `${call} ${selection(type, depth + 1)}`
    if (text.length > 400 || random.uniform() < 0.65) return text
    return [1, 2, 3].map(() => `a${aliasCount++}: ${text}`).join(' ')
  }

  const root = schema.getQueryType()
  const start = pick(random, [...fieldsOf(root), ...Array(8).fill(root!.getFields().currentAdjustment), undefined])
  const text = start ? fieldText(start, 1) : `__schema ${selection(schema.getType('__Schema'), 8)}`
  return `{ ${text} } ${fragments.join(' ')}`
}

/** For each type, a function that puts a selection where a query reaches that type by the shortest way. */
function waysToTypes() {
  const ways = new Map<any, (inner: string) => string>([[schema.getQueryType(), (inner) => `{ ${inner} }`]])
  for (const [type, around] of ways) {
    for (const field of fieldsOf(type)) {
      const next = getNamedType(field.type)
      const call = called(field, soundValues(field.name, field.args))
      if (isObjectType(next) && !ways.has(next)) ways.set(next, (inner) => around(`${call} { ${inner} }`))
    }
  }
  return ways
}

export interface Slot {
  name: string
  type: any
  kind: 'query' | 'mutation'
  /** The selection of an operation that has this literal in the slot, and sound values around it. */
  filled(literal: string): string
}

/** The places for a value among these arguments or input fields, and below them. */
function* placesIn(owner: string, members: readonly any[], path: string) {
  for (const { name, type } of members) {
    const here = `${path}.${name}`
    const others = { ...soundValues(owner, members), ...NEEDED_BESIDE[`${owner}.${name}`] }
    yield { name: here, type, values: (literal) => ({ ...others, [name]: literal }) }
    const named = getNamedType(type)
    if (!isInputObjectType(named)) continue
    for (const inner of placesIn(named.name, fieldsOf(named), here)) {
      const beside = NEEDED_BESIDE[inner.name.split('.').slice(0, 3).join('.')]
      const values = (literal) => ({
        ...others,
        ...(owner === path && beside),
        [name]: inBrackets(type, `{ ${written(inner.values(literal))} }`),
      })
      yield { ...inner, values }
    }
  }
}

/** Every argument of every field, and every field of every input. */
export function allSlots(): Slot[] {
  const mutation = schema.getMutationType()
  const ways = waysToTypes().set(mutation, (inner) => `{ ${inner} }`)
  return [...ways].flatMap(([parent, around]) =>
    fieldsOf(parent).flatMap((field) => {
      const type = getNamedType(field.type)
      const plain = isLeafType(type) ? [] : fieldsOf(type).filter((one) => isLeafType(getNamedType(one.type)))
      const selection = isLeafType(type) ? '' : `{ __typename ${plain.map(({ name }) => name).join(' ')} }`
      return [...placesIn(field.name, field.args, field.name)].map(({ name, type, values }): Slot => ({
        name: `${parent.name}.${name}`,
        type,
        kind: parent === mutation ? 'mutation' : 'query',
        filled: (literal) => around(`${called(field, values(literal))} ${selection}`),
      }))
    }),
  )
}
