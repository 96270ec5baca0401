/** A lost step is a wrong number, so each row of events or equipment that is left out is named, with its fault and its remedy. */
import { faultsOf, throwIfAny, type Fault } from '../support/errors.js'
import { countOf, listOf } from '../support/wording.js'
import type { InputFile } from './input-file.js'

const MOST_EVENTS_LOCATED = 50

/**
 * What `read` makes of each row that it throws no InputError for. Where it throws for most, the file is refused, unless the
 * rows are not its main table.
 */
export function usableEvents<Row, Value>(
  file: InputFile,
  rows: readonly Row[],
  read: (row: Row) => Value,
  siteOf: (row: Row) => string,
  isMainTable = true,
): Value[] {
  const values: Value[] = []
  const faults: Fault[] = []
  const sites: string[] = []
  for (const row of rows) {
    try {
      values.push(read(row))
    } catch (error) {
      faults.push(...faultsOf(error))
      sites.push(siteOf(row) || 'the sites that the row means')
    }
  }
  if (faults.length === 0) return values
  if (isMainTable && faults.length > values.length) throwIfAny(faults)

  const places = faults
    .slice(0, MOST_EVENTS_LOCATED)
    .map(({ line, cause, remedy }) => `line ${line} (${cause}. ${remedy})`)
  const rest = faults.length > places.length ? ` and ${faults.length - places.length} more` : ''
  file.warn(
    `${countOf(faults.length, 'row')} cannot be used and ${faults.length === 1 ? 'is' : 'are'} LEFT OUT, ` +
      `so an event may be missing and the results wrong for ${listOf(sites, MOST_EVENTS_LOCATED)}: ${places.join(', ')}${rest}`,
  )
  return values
}
