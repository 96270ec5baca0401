/** Where and when each site was seen. There can be millions of points, so they are a table that assembly/index.ts works on. */
import { InputError } from '../../support/errors.js'
import type { Epoch } from '../../geodesy/time.js'
import { vector3, vectorAt, type Vector3 } from '../../geodesy/vector.js'
import type { SiteLabel } from '../../domain/records.js'
import { rememberingRecent } from '../../support/remembering.js'
import { wasmModule } from '../../wasm.js'
import type { WeightedSolution } from '../observations/load-solutions.js'

type Exports = Record<
  'removeShift' | 'sortBySite' | 'takeRows' | 'metresBetween' | 'endOfRun' | 'middleOf',
  (...operands: number[]) => number
>

/** One point, with the shift of its whole solution taken out. */
export interface ObservedPosition {
  solution: WeightedSolution
  label: SiteLabel
  epoch: Epoch
  place: Vector3
}

/** The points of one site, in order of epoch. */
export interface Rows {
  epochs: Float64Array
  /** The index of each one's solution, and its place within that. */
  solutions: Int32Array
  points: Int32Array
}

/** Fewer common sites do not tell a shift from a blunder. */
const FEWEST_TIES = 3
/** Their table then nearly fills the 4 GB that WebAssembly can address. */
const MOST_POINTS = 59_000_000

/** A point goes by its number, which counts on through all solutions. A `list` is of such numbers. */
export class ObservedPositions {
  /** In the order in which they first occur. */
  readonly codes: string[] = []
  private readonly known = new Map<SiteLabel, { label: number; site: number }>()
  private readonly sites = new Map<string, number>()
  private readonly wasm: Exports
  private readonly table: ReturnType<typeof tableIn>

  constructor(
    private readonly solutions: readonly WeightedSolution[],
    mostSites: number,
  ) {
    const count = solutions.reduce((total, { epochs }) => total + epochs.length, 0)
    const table = (this.table = tableIn(count, solutions.length, mostSites))
    this.wasm = table.wasm
    const numbersOf = rememberingRecent((labels: readonly SiteLabel[]) => this.numbersOf(labels))
    solutions.forEach(({ positions, epochs, labels }, s) => {
      const [start, numbers] = [table.starts[s]!, numbersOf(labels)]
      table.starts[s + 1] = start + epochs.length
      table.places.set(positions, 3 * start)
      table.epochs.set(epochs, start)
      table.labels.set(numbers.labels, start)
      table.sites.set(numbers.sites, start)
      table.solutions.fill(s, start, start + epochs.length)
    })
    this.removeShifts()
    this.wasm.sortBySite(
      table.bySite.byteOffset,
      table.sites.byteOffset,
      table.ends.byteOffset,
      count,
      this.codes.length,
    )
  }

  private numbersOf(own: readonly SiteLabel[]): { labels: number[]; sites: number[] } {
    const [labels, sites] = [new Array<number>(own.length), new Array<number>(own.length)]
    for (let p = 0; p < own.length; p++) {
      const { label, site } = this.known.get(own[p]!) ?? this.learn(own[p]!)
      labels[p] = label
      sites[p] = site
    }
    return { labels, sites }
  }

  private learn(label: SiteLabel): { label: number; site: number } {
    const { known, sites, codes } = this
    if (!sites.has(label.site)) sites.set(label.site, codes.push(label.site) - 1)
    const numbers = { label: known.size, site: sites.get(label.site)! }
    known.set(label, numbers)
    return numbers
  }

  /** A loosely constrained solution can be metres off as a whole, which says nothing about the identity of its sites. */
  private removeShifts(): void {
    const { places, sites, last, work, starts } = this.table
    const columns = [places, sites, last.fill(NaN), work].map(({ byteOffset }) => byteOffset)
    // Campaigns with a transformation come last, so that they have no say in where the permanent solutions are.
    for (const turn of ['fixed', 'permanent', 'campaign']) {
      this.solutions.forEach(({ helmert, kind, epochs }, s) => {
        if (turn !== (helmert === '' ? 'fixed' : kind)) return
        this.wasm.removeShift(...columns, starts[s]!, starts[s + 1]!, helmert === '' ? epochs.length + 1 : FEWEST_TIES)
      })
    }
  }

  /** Of the site with this index among `codes`. */
  seriesOf(site: number): Rows & { list: Int32Array } {
    const { bySite, ends, epochs, solutions, starts, rows, work } = this.table
    const list = bySite.subarray(ends[site - 1] ?? 0, ends[site])
    const [{ buffer, byteOffset: to }, count] = [work, list.length]
    const columns = [epochs, solutions, starts, rows].map(({ byteOffset }) => byteOffset)
    const take = (): number => this.wasm.takeRows(to, list.byteOffset, count, ...columns)
    if (!take()) {
      list.sort((a, b) => epochs[a]! - epochs[b]! || a - b)
      take()
    }
    return {
      list,
      epochs: work.slice(0, count),
      solutions: new Int32Array(buffer, to + 8 * count, count).slice(),
      points: new Int32Array(buffer, to + 12 * count, count).slice(),
    }
  }

  /** For each solution, the row of each point in its site's series, once all of those have been asked for. */
  rowsBySolution(): Int32Array[] {
    const [{ starts }, rows] = [this.table, this.table.rows.slice()]
    return this.solutions.map((_, s) => rows.subarray(starts[s], starts[s + 1]))
  }

  /** The index of its solution, and its place within that. */
  originOf(i: number): { solution: number; point: number } {
    const solution = this.table.solutions[i]!
    return { solution, point: i - this.table.starts[solution]! }
  }

  at(i: number): ObservedPosition {
    const { solution: s, point } = this.originOf(i)
    const solution = this.solutions[s]!
    const place = vectorAt(this.table.places, i)
    return { solution, label: solution.labels[point]!, epoch: solution.epochs[point]!, place }
  }

  metresBetween(i: number, j: number): number {
    return this.wasm.metresBetween(this.table.places.byteOffset, i, j)
  }

  /** Returns a function that keeps of a list the points whose solutions pass the test, or all if none does. */
  preferring(test: (solution: WeightedSolution) => boolean): (list: Int32Array) => Int32Array {
    const [passes, { solutions }] = [this.solutions.map(test), this.table]
    if (!passes.includes(false)) return (list) => list
    return (list) => {
      const passing = list.filter((i) => passes[solutions[i]!])
      return passing.length > 0 ? passing : list
    }
  }

  /** Cuts a list where the label changes or the place jumps by `metres`. Each run is from and to a place in the list. */
  runsOf(list: Int32Array, metres: number): [from: number, to: number][] {
    const { chosen, places, labels } = this.table
    chosen.set(list)
    const runs: [number, number][] = []
    for (let from = 0, to; from < list.length; from = to) {
      to = this.wasm.endOfRun(chosen.byteOffset, list.length, from, places.byteOffset, labels.byteOffset, metres)
      runs.push([from, to])
    }
    return runs
  }

  /** The median of each axis; of an even number, the lower middle one. */
  middleOf(list: Int32Array): Vector3 {
    const { chosen, places, work } = this.table
    chosen.set(list)
    return vector3((a) =>
      this.wasm.middleOf(chosen.byteOffset, list.length, places.byteOffset + 8 * a, work.byteOffset),
    )
  }
}

/** In memory of its own, which starts as zeros. Of `work` and `chosen`, only what one site or solution takes is ever touched. */
function tableIn(count: number, solutionCount: number, siteCount: number) {
  if (count > MOST_POINTS) {
    throw new InputError({
      cause: `The inputs have ${count} points, and the limit is ${MOST_POINTS}`,
      remedy: 'Choose fewer "sites", and adjust the others apart',
    })
  }
  const { wasm, buffer, base } = wasmModule('observed')(72 * count + 28 * siteCount + 4 * (solutionCount + 1))
  let next = base
  const claim = (bytes: number): number => (next += bytes) - bytes
  const numbers = (length: number) => new Float64Array(buffer, claim(8 * length), length)
  const integers = (length: number) => new Int32Array(buffer, claim(4 * length), length)
  // prettier-ignore
  return {
    wasm: wasm as Exports,
    places: numbers(3 * count), epochs: numbers(count), last: numbers(3 * siteCount), work: numbers(2 * count),
    solutions: integers(count), labels: integers(count), sites: integers(count), rows: integers(count),
    bySite: integers(count), chosen: integers(count), ends: integers(siteCount), starts: integers(solutionCount + 1),
  }
}
