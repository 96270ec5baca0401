/** The automatic events of a result: as an events file, and in the summary of the command. */
import { asDeclared, type AutomaticEvent } from '../domain/automatic-events.js'
import type { Result } from '../domain/result.js'
import { writeEventsCsv } from '../formats/events-csv.js'
import { countOf } from '../support/wording.js'

/** Declaring this file in place of `autoEvents` gives the same adjustment. Each cause tells the evidence too. */
export function automaticEventTable({
  automaticEvents = [],
  simulated,
}: Pick<Result, 'automaticEvents' | 'simulated'>): string {
  const events = automaticEvents.map((event) => {
    const { amplitudeEnu, significance } = event.evidence
    const size = amplitudeEnu.map((metres) => (1000 * metres).toFixed(1)).join(' ')
    const details = [event.cause, `east north up ${size} mm`, `${significance.toFixed(1)} sigma`]
    return { ...asDeclared(event), cause: [...details, ...(simulated ? ['simulated'] : [])].join('; ') }
  })
  return writeEventsCsv(events)
}

export function automaticEventSummary({ automaticEvents }: Result): string[] {
  if (!automaticEvents) return []
  if (automaticEvents.length === 0) return ['The search for events found none.']
  const counted = (kind: AutomaticEvent['kind'], noun: string): string =>
    countOf(automaticEvents.filter((event) => event.kind === kind).length, noun)
  const all = `${counted('step', 'step')}, ${counted('log', 'relaxation')} and ${counted('exclude', 'exclusion')}`
  return [`Taken in automatically: ${all}. automatic-events.csv lists them with their evidence.`]
}
