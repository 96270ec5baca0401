/** Tables whose columns have names: which name means what, and in which unit. */
import type { Vector3 } from '../../geodesy/vector.js'
import { quantityKey } from './headings.js'

/** For each quantity, a pattern for the `quantityKey` of its headings. Its one capturing group is the unit. */
export type Vocabulary<Quantity extends string> = readonly (readonly [Quantity, RegExp])[]

export const vocabulary = <Quantity extends string>(patterns: Record<Quantity, string>): Vocabulary<Quantity> =>
  Object.entries<string>(patterns).map(([quantity, source]) => [quantity as Quantity, new RegExp(`^(?:${source})$`)])

export const METRES_PER: Partial<Record<string, number>> = { km: 1000, m: 1, cm: 0.01, mm: 0.001 }

export interface Column {
  index: number
  /** Empty where the heading names none. */
  unit: string
}

export type Triple<Quantity> = readonly [Quantity, Quantity, Quantity]

export class Columns<Quantity extends string> {
  /** Of each column; undefined where its heading means nothing here. */
  readonly quantities: (Quantity | undefined)[] = []
  private readonly byQuantity = new Map<Quantity, Column[]>()

  constructor(headings: readonly string[], words: Vocabulary<Quantity>) {
    for (const [index, key] of headings.map(quantityKey).entries()) {
      const [quantity, pattern] = words.find(([, candidate]) => candidate.test(key)) ?? []
      this.quantities.push(quantity)
      if (!quantity) continue
      const column = { index, unit: pattern!.exec(key)![1] ?? '' }
      this.byQuantity.set(quantity, [...this.all(quantity), column])
    }
  }

  all(quantity: Quantity): readonly Column[] {
    return this.byQuantity.get(quantity) ?? []
  }

  /** The first. */
  get(quantity: Quantity): Column | undefined {
    return this.byQuantity.get(quantity)?.[0]
  }

  has(...quantities: readonly Quantity[]): boolean {
    return quantities.every((quantity) => this.byQuantity.has(quantity))
  }

  /** How many of these it has. */
  count(quantities: readonly Quantity[]): number {
    return quantities.filter((quantity) => this.has(quantity)).length
  }

  /** Lengths come in metres, and a column that the table lacks is zero. */
  vector(quantities: Triple<Quantity>, numberAt: (index: number) => number): Vector3 {
    return quantities.map((quantity) => {
      const column = this.get(quantity)
      return column ? numberAt(column.index) * (METRES_PER[column.unit] ?? 1) : 0
    }) as Vector3
  }
}
