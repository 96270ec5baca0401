/** What the CSV tables share. Every row names its frame and says whether it is simulated, so that a copied row still does. */
import type { Result } from '../domain/result.js'
import type { Cell } from '../formats/csv.js'

export const rounded = (value: number | undefined, decimals: number): Cell =>
  value === undefined ? null : Math.round(value * 10 ** decimals) / 10 ** decimals

/** To 0.1 µm, a tenth of what results are compared to. */
export const mm = (metres: number | undefined): Cell => rounded(metres === undefined ? undefined : 1000 * metres, 4)

export const mm3 = (vector: readonly number[] | undefined): Cell[] => [0, 1, 2].map((axis) => mm(vector?.[axis]))

/** The headings of three columns. */
export const enu = (prefix: string, unit: string): string[] =>
  ['east', 'north', 'up'].map((axis) => `${prefix}_${axis}_${unit}`)

export type Provenance = Pick<Result, 'frame' | 'simulated'>

export const provenance = ({ frame, simulated }: Provenance): Cell[] => [frame, simulated ? 'yes' : 'no']
