/** Hands a file of events or equipment to the reader of its format. `name` labels it in messages and results. */
import { changesIn, closedHistory } from '../domain/equipment.js'
import type { Installation, Origin, SiteEvent } from '../domain/records.js'
import { withoutDuplicateEvents } from '../domain/duplicate-events.js'
import { detectFormat, roleOf, wrongFormat } from './detect.js'
import { readBerneseSta } from './equipment/bernese-sta.js'
import { readNglSteps } from './equipment/ngl-steps.js'
import { readSiteLog } from './equipment/site-log.js'
import { readStationInfo } from './equipment/station-info.js'
import { readEventsCsv } from './events-csv.js'
import { InputFile } from './input-file.js'
import { readPostSeismic } from './read-reference.js'
import { Sinex } from './sinex/blocks.js'
import { readDiscontinuities } from './sinex/discontinuities.js'
import { EQUIPMENT_BLOCKS, readSinexEquipment } from './sinex/equipment.js'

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

interface Told {
  steps?: SiteEvent[]
  remarks?: SiteEvent[]
  equipment?: Installation[]
  sites?: string[]
  /** Of what is not among `steps`, if it has equipment. */
  origin: Origin
}

/** Reads an events table, a discontinuity list, or any record of equipment. */
export function readEvents(name: string, bytes: Uint8Array): EventFile {
  const file = new InputFile(name, bytes)
  const { steps = [], remarks = [], equipment: entries = [], sites = [], origin } = tell(file)
  const history = closedHistory(entries)
  const changes = changesIn(history, origin)
  const ofAntennas = (wanted: boolean): SiteEvent[] =>
    changes.flatMap(({ site, pointCode, epoch, cause, ofAntenna }) =>
      ofAntenna === wanted ? { site, pointCode, epoch, cause, kind: 'step' } : [],
    )
  const derived = (event: SiteEvent): SiteEvent => ({
    ...event,
    origin,
    source: name,
    fromGlobalList: origin !== 'log',
  })
  const events = [...(origin === 'days' ? steps.map(derived) : steps), ...ofAntennas(true).map(derived)]
  return {
    events,
    proposals: withoutDuplicateEvents([...ofAntennas(false), ...remarks].map(derived), events),
    equipment: history,
    origin,
    sites: [...new Set([...sites, ...[...events, ...remarks, ...history].map(({ site }) => site)])],
    warnings: file.warnings,
  }
}

function tell(file: InputFile): Told {
  switch (detectFormat(file)) {
    case 'site-log':
      return { ...readSiteLog(file), origin: 'log' }
    case 'bernese-sta':
      return { ...readBerneseSta(file), origin: 'table' }
    case 'station-info':
      return { equipment: readStationInfo(file), origin: 'table' }
    case 'ngl-steps':
      return { ...readNglSteps(file), origin: 'days' }
    case 'sinex':
      return tellSinex(new Sinex(file))
    case 'events-csv':
    case null:
      return { steps: readEventsCsv(file), origin: 'declared' }
    default:
      throw wrongFormat(file, 'a list of events or equipment')
  }
}

function tellSinex(sinex: Sinex): Told {
  if (roleOf(sinex.file) === 'companion') {
    const steps = readPostSeismic(sinex.file).map(({ site, pointCode, epoch, kind, tauDays }) => ({
      ...{ site, pointCode, epoch, kind, tauDays },
      cause: 'post-seismic motion',
      fromGlobalList: true,
    }))
    return { steps, origin: 'declared' }
  }
  // Beside a list of discontinuities, which has settled what is one, the equipment adds no steps.
  if (sinex.block('SOLUTION/DISCONTINUITY') || !EQUIPMENT_BLOCKS.some((label) => sinex.block(label))) {
    const { events, sites } = readDiscontinuities(sinex)
    return { steps: events, sites, origin: 'declared' }
  }
  return { equipment: readSinexEquipment(sinex), origin: 'table' }
}
