/** Hands a file of events or equipment to the reader of its format. `name` labels it in messages and results. */
import { changesIn, closedHistory, type Change } from '../domain/equipment.js'
import type { Installation, Origin, SiteEvent } from '../domain/records.js'
import { withoutDuplicateEvents } from '../domain/duplicate-events.js'
import { formatOf, wrongFormat } from './detect.js'
import { readEventsCsv } from './events-csv.js'
import type { History } from './format.js'
import { InputFile } from './input-file.js'

export interface EventFile {
  /** Those that enter the model. */
  events: SiteEvent[]
  /** Those that may or may not have moved a site, such as a new receiver or an earthquake. */
  proposals: SiteEvent[]
  equipment: Installation[]
  origin: Origin
  /** Every site that the file names, with or without an event. */
  sites: string[]
  warnings: string[]
}

/** Reads an events table, a discontinuity list, or any record of equipment. */
export function readEvents(name: string, bytes: Uint8Array): EventFile {
  const file = new InputFile(name, bytes)
  const { steps = [], remarks = [], equipment: entries = [], sites = [], origin } = readHistory(file)
  const history = closedHistory(entries)
  const changes = changesIn(history, origin)
  const isStep = ({ ofAntenna, onTripod }: Change): boolean => ofAntenna && !onTripod
  const stepOf = ({ site, pointCode, epoch, cause }: Change): SiteEvent => ({
    site,
    pointCode,
    epoch,
    cause,
    kind: 'step',
  })
  const logged = changes
    .filter(isStep)
    .map((change) => (change.setUpOnly ? { ...stepOf(change), setUpOnly: true } : stepOf(change)))
  const doubtful = changes.filter((change) => !isStep(change)).map(stepOf)
  const derived = (event: SiteEvent): SiteEvent => ({
    ...event,
    origin,
    source: name,
    fromGlobalList: origin !== 'log',
  })
  const events = [...(origin === 'days' ? steps.map(derived) : steps), ...logged.map(derived)]
  return {
    events,
    proposals: withoutDuplicateEvents([...doubtful, ...remarks].map(derived), events),
    equipment: history,
    origin,
    sites: [...new Set([...sites, ...[...events, ...remarks, ...history].map(({ site }) => site)])],
    warnings: file.warnings,
  }
}

function readHistory(file: InputFile): History {
  const format = formatOf(file)
  // The reader of the events table says best what a file of no known format lacks.
  if (!format && file.bytes.length > 0) return { steps: readEventsCsv(file), origin: 'declared' }
  if (!format?.read.events) throw wrongFormat(file, 'a list of events or equipment')
  return format.read.events(file)
}
