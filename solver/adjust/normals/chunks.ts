/**
 * Splits the permanent solutions into stretches of the calendar. Over a stretch, nearly every term of every site is a
 * sum of a few shared functions of time. Sums of the weights over those functions do not depend on the reference epoch,
 * on campaigns, or on events outside the stretch, and so can be kept from one adjustment to the next.
 */
import { DAY_MS, seasonalAngle, yearsBetween } from '../../geodesy/time.js'
import { addTo, groupBy } from '../../support/group-by.js'
import { Basis } from '../../linalg/basis.js'
import { dot, fromRows } from '../../linalg/dense.js'
import { median } from '../../linalg/small.js'
import { rememberingRecent } from '../../support/remembering.js'
import type { Model, SiteModel } from '../model/model.js'
import type { Functions } from './partial-normals.js'
import type { Term } from '../model/terms.js'
import type { WeightedSolution } from '../observations/load-solutions.js'

/** Fewer solutions are added one by one. */
const FEWEST = 2
/** A series is cut into about so many stretches, each within these numbers of solutions. */
const [STRETCHES, SHORT, LONG] = [8, 32, 256]
/** What is left of a function beyond this share of it is more than rounding. */
const ROUNDING = 1e-11

/** A term over a chunk: its coefficients in the shared functions, or the number of its own function. */
export type LocalTerm = Float64Array | number

export interface Chunk {
  /** Indices of solutions. */
  members: number[]
  /** All that any of them has, in the model's order. */
  sites: SiteModel[]
  /** For each solution, the place of each point among `sites`. */
  slots: Int32Array[]
  functions: Functions
  /** By site and term. */
  terms: LocalTerm[][]
}

/** `loose` are the indices of the solutions that are in no chunk. */
export function chunksOf(solutions: readonly WeightedSolution[], model: Model): { chunks: Chunk[]; loose: number[] } {
  const series = new Map<string | undefined, number[]>()
  solutions.forEach(({ kind, layout, coupled, labels, codes, input }, s) => {
    if (kind !== 'permanent' || layout !== 'network' || !coupled || codes.length < labels.length) return
    addTo(series, input, s)
  })
  const chunks = [...series.values()]
    .flatMap((members) => stretchesOf(members, (s) => solutions[s]!.epoch / DAY_MS))
    .filter((members) => members.length >= FEWEST)
    .sort((a, b) => a[0]! - b[0]!)
    .map((members) => chunkOf(members, solutions, model))
  const taken = new Set(chunks.flatMap(({ members }) => members))
  return { chunks, loose: [...solutions.keys()].filter((s) => !taken.has(s)) }
}

/** Their length is a power of two days, so that a solution more or less moves no border. */
function stretchesOf(members: readonly number[], dayOf: (s: number) => number): number[][] {
  const spacing = median(members.slice(1).map((s, i) => dayOf(s) - dayOf(members[i]!))) || 1
  const size = Math.min(LONG, Math.max(SHORT, members.length / STRETCHES))
  const days = 2 ** Math.round(Math.log2(size * spacing))
  return [...groupBy(members, (s) => Math.floor(dayOf(s) / days)).values()]
}

function chunkOf(members: number[], solutions: readonly WeightedSolution[], model: Model): Chunk {
  const own = members.map((s) => solutions[s]!)
  const slotOf = new Map<string, number>()
  for (const codes of new Set(own.map((solution) => solution.codes))) codes.forEach((code) => slotOf.set(code, 0))
  const sites = [...model.sites.values()].filter(({ code }) => slotOf.has(code))
  sites.forEach(({ code }, slot) => slotOf.set(code, slot))
  const slotsOf = rememberingRecent((codes: string[]) => new Int32Array(codes.map((code) => slotOf.get(code)!)))
  const slots = own.map(({ codes }) => slotsOf(codes))

  // Where a site is missing its weights are zero, and any value of its terms will do.
  const usual = Float64Array.from(own, ({ epochs, simultaneous }) => (simultaneous ? epochs[0]! : median(epochs)))
  const epochs = sites.map(() => usual)
  slots.forEach((some, s) => {
    if (own[s]!.simultaneous) return
    some.forEach((slot, p) => {
      if (own[s]!.epochs[p] === usual[s]) return
      if (epochs[slot] === usual) epochs[slot] = usual.slice()
      epochs[slot]![s] = own[s]!.epochs[p]!
    })
  })
  const sample = (term: Term, at: Float64Array): Float64Array => {
    const values = new Float64Array(at.length)
    for (let s = 0; s < at.length; s++) values[s] = term.at(at[s]!, own[s]!)
    return values
  }

  // Where most sites have epochs of their own, shared functions would only add to the work.
  const sharing = 4 * epochs.filter((at) => at !== usual).length <= sites.length
  const shared = sharing ? sharedFunctions(usual, model.periodsDays) : new Basis()
  const [ownFunctions, ownSlots, known] = [[] as Float64Array[], [] as number[], new Map<Term, Float64Array>()]
  const terms = sites.map((site, slot) =>
    site.terms.map((term): LocalTerm => {
      if (epochs[slot] === usual && known.has(term)) return known.get(term)!
      const values = sample(term, epochs[slot]!)
      const length = Math.sqrt(dot(values, values))
      const { coordinates, restNorm } = shared.project(values)
      if (restNorm <= ROUNDING * length) {
        const coefficients = coordinates.map((value) => (Math.abs(value) > 1e-15 * length ? value : 0))
        if (epochs[slot] === usual) known.set(term, coefficients)
        return coefficients
      }
      const same = ownFunctions.findIndex((other, o) => ownSlots[o] === slot && other.every((v, s) => v === values[s]))
      if (same >= 0) return same
      ownSlots.push(slot)
      return ownFunctions.push(values) - 1
    }),
  )
  const functions = {
    siteCount: sites.length,
    sharedCount: shared.vectors.length,
    shared: fromRows(shared.vectors),
    ownSlots: Int32Array.from(ownSlots),
    own: fromRows(ownFunctions),
  }
  return { members, sites, slots, functions, terms }
}

/** A constant, a trend and the seasons, made orthonormal: over a few weeks they are nearly dependent. */
function sharedFunctions(epochs: Float64Array, periodsDays: readonly number[]): Basis {
  const first = epochs[0]!
  const waves = periodsDays.flatMap((period) =>
    [Math.sin, Math.cos].map((wave) => (t: number) => wave(seasonalAngle(first, t, period))),
  )
  const basis = new Basis()
  for (const at of [() => 1, (t: number) => yearsBetween(first, t), ...waves]) basis.add(epochs.map(at), ROUNDING / 10)
  return basis
}
