/**
 * What the catalogue can hold of a file. An import refuses the rest before it stores anything; `adjust` has no such limits,
 * and neither has a file that is stored already. docs/catalogue.md states the same figures.
 */
import {
  InputError,
  isoOf,
  MAX_CODE_LENGTH,
  MAX_TEXT_LENGTH,
  quoted,
  type Fault,
  type InputFile,
} from '../../solver/internal.js'
import { checkedName } from '../catalogue/rows.js'
import type { Content, EventList, Source } from '../catalogue/import/types.js'

const LONGEST_FILE_NAME = 1000
const MOST_SITES_IN_A_SOLUTION = 20_000
/** NGL lists about 150,000 steps for the whole Earth. */
const MOST_EVENTS_AND_EQUIPMENT = 500_000
const FIRST_EPOCH = Date.UTC(1900, 0)
/** Files write "never" as a day of the year 9999 at the latest, and a later year has another spelling. */
const LAST_EPOCH = Date.UTC(10_000, 0) - 1
const LAST_OBSERVATION = Date.UTC(2200, 0)

/** PostgreSQL's text holds neither a NUL nor half of a surrogate pair. */
const UNSTORABLE = /[\0\p{Cs}]/u
const NOT_IN_A_CODE = /[\p{Cc}\p{Cs}]/u

/** Of what is known before the file is read. */
export function checkSource({ name, options }: Source): void {
  if (name.length > LONGEST_FILE_NAME || UNSTORABLE.test(name)) {
    throw new InputError({
      file: name,
      cause: `The name has over ${LONGEST_FILE_NAME} characters, or one that is no letter, digit or sign`,
      remedy: 'Rename the file',
    })
  }
  const { dataset, frame, rename = {}, positions = {} } = options
  const names = [dataset, frame].filter((text) => text !== undefined).map(checkedName)
  const texts = [...names, ...Object.entries(rename).flat(), ...Object.keys(positions)]
  const unstorable = texts.find((text) => UNSTORABLE.test(text))
  if (unstorable === undefined) return
  const cause = `${quoted(unstorable)} in the options holds a character that is no letter, digit or sign`
  throw new InputError({ file: name, cause, remedy: 'Type it again' })
}

export function checkDescription(file: InputFile, content: Content): void {
  const check = new Check(file)
  if (content.role === 'events') checkEvents(check, content)
  else check.texts([content.frame])
  if (content.role === 'reference' || content.role === 'field') for (const code of content.siteCodes) check.code(code)
  if (content.role !== 'solution') return

  check.count(content.sites.length, MOST_SITES_IN_A_SOLUTION, 'sites')
  check.epochs('the coordinates', [content.firstEpoch, content.lastEpoch], LAST_OBSERVATION)
  for (const { site, pointCode, domes, description } of content.sites) {
    check.code(site, pointCode)
    check.texts([domes, description])
  }
  checkEquipment(check, content.equipment)
}

function checkEvents(check: Check, { events, equipment }: EventList): void {
  check.count(events.length + equipment.length, MOST_EVENTS_AND_EQUIPMENT, 'events and entries of equipment')
  checkEquipment(check, equipment)
  for (const { siteCode, pointCode, epoch, end, cause } of events) {
    check.code(siteCode, pointCode ?? undefined)
    check.texts([cause ?? undefined])
    check.epochs(`an event of ${siteCode}`, [epoch, end])
  }
}

function checkEquipment(check: Check, equipment: EventList['equipment']): void {
  for (const { site, model, serialNumber, firmware, radome, installed, removed } of equipment) {
    check.code(site)
    check.texts([model, serialNumber, firmware, radome])
    check.epochs(`the equipment of ${site}`, [installed, removed])
  }
}

/** Each method throws for the first value that it cannot take. */
class Check {
  constructor(private readonly file: InputFile) {}

  code(site: string, pointCode = ''): void {
    for (const code of [site, pointCode]) {
      if (code.length > MAX_CODE_LENGTH) {
        const cause = `The code ${quoted(code)} has ${code.length} characters, and the limit is ${MAX_CODE_LENGTH}`
        throw this.errorAt(code, { cause, remedy: 'Shorten it, and check that the columns have not run together' })
      }
      if (NOT_IN_A_CODE.test(code)) {
        const cause = `The code ${quoted(code)} holds a character that is no letter, digit or sign`
        throw this.errorAt(code, { cause, remedy: 'Type it again' })
      }
    }
  }

  texts(texts: readonly (string | undefined)[]): void {
    const long = texts.find((text = '') => text.length > MAX_TEXT_LENGTH)
    if (long === undefined) return
    const cause = `The text ${quoted(long)} has ${long.length} characters, and the limit is ${MAX_TEXT_LENGTH}`
    throw this.errorAt(long, { cause, remedy: 'Shorten it' })
  }

  epochs(what: string, epochs: readonly (number | null)[], last = LAST_EPOCH): void {
    const wrong = epochs.find((epoch) => epoch !== null && !(epoch >= FIRST_EPOCH && epoch <= last))
    if (wrong === undefined) return
    const span = `${isoOf(FIRST_EPOCH).slice(0, 4)} to ${isoOf(last - 1).slice(0, 4)}`
    throw this.file.error({ cause: `A date of ${what} lies outside the years ${span}`, remedy: 'Correct it' })
  }

  count(count: number, most: number, what: string): void {
    if (count > most)
      throw this.file.error({ cause: `It has ${count} ${what}, and the limit is ${most}`, remedy: 'Split it by site' })
  }

  private errorAt(text: string, fault: Pick<Fault, 'cause' | 'remedy'>): InputError {
    return this.file.error({ line: this.file.lineWith(text), ...fault })
  }
}
