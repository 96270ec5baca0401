import { DAY_MS, type Epoch } from '../geodesy/time.js'

/** The rows of a site's series that an override means: all within half a day, or of those one solution's nearest. */
export function rowsNamed(epochs: Float64Array, epoch: Epoch, isOfSolution?: (row: number) => boolean): number[] {
  const rows = [...epochs.keys()].filter(
    (row) => epochs[row]! >= epoch - DAY_MS / 2 && epochs[row]! < epoch + DAY_MS / 2,
  )
  if (!isOfSolution) return rows
  const away = (row: number): number => Math.abs(epochs[row]! - epoch)
  return rows
    .filter(isOfSolution)
    .sort((a, b) => away(a) - away(b))
    .slice(0, 1)
}
