/** One bad row never costs a file: it is left out, and the file is refused only where it is in doubt as a whole. */
import { faultsOf, InputError, throwIfAny, type Fault } from '../support/errors.js'
import { quoted } from '../support/wording.js'
import type { InputFile } from './input-file.js'
import type { RowProblem } from './row-warnings.js'

/** Thrown by the reader of one row. Within `usableRows` it leaves the row out; elsewhere it refuses the file. */
export class UnusableRow extends InputError {
  constructor(
    file: InputFile,
    readonly problem: RowProblem,
    remedy = 'Correct or remove the row, or get the file again',
  ) {
    const { line, sheet, cause, detail } = problem
    const sentence =
      cause.charAt(0).toUpperCase() + cause.slice(1) + (sheet === undefined ? '' : ` on the sheet ${quoted(sheet)}`)
    super({ file: file.name, line, cause: detail === undefined ? sentence : `${sentence} (${detail})`, remedy })
  }
}

/**
 * What `read` makes of each row that it does not throw an `UnusableRow` for. The file is refused, with all instances
 * at once, where `read` throws any other InputError, or where most rows are unusable: the layout is then in doubt.
 */
export function usableRows<Row, Value>(file: InputFile, rows: Iterable<Row>, read: (row: Row) => Value): Value[] {
  const values: Value[] = []
  const unusable: UnusableRow[] = []
  const refusals: Fault[] = []
  for (const row of rows) {
    try {
      values.push(read(row))
    } catch (error) {
      if (error instanceof UnusableRow) unusable.push(error)
      else refusals.push(...faultsOf(error))
    }
  }
  throwIfAny([...new Set(refusals)])
  if (unusable.length > values.length) throwIfAny(unusable.flatMap(faultsOf))
  for (const { problem } of unusable) file.leaveOut(problem)
  return values
}
