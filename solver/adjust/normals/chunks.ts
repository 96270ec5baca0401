/**
 * Splits the permanent solutions into chunks of the calendar. Over a chunk, nearly every term of every site is a
 * sum of a few shared functions of time. Sums of the weights over those functions do not depend on the reference epoch,
 * on campaigns, or on events outside the chunk, and so can be kept from one adjustment to the next.
 */
import { DAY_MS, seasonalAngle, yearsBetween } from '../../geodesy/time.js'
import { addTo, groupBy } from '../../support/group-by.js'
import { Basis } from '../../linalg/basis.js'
import { dot, fromRows } from '../../linalg/dense.js'
import { median } from '../../linalg/small.js'
import type { Model, SiteModel } from '../model/model.js'
import type { Functions } from './partial-normals.js'
import type { Term } from '../model/terms.js'
import type { WeightedSolution } from '../observations/load-solutions.js'

/** Fewer solutions are added one by one. */
const MIN_SOLUTIONS_TO_SHARE = 2
/** A series is cut into about so many chunks, whose length is chosen for a number of solutions within these bounds. */
const TARGET_CHUNK_COUNT = 8
const MIN_SOLUTIONS_PER_CHUNK = 32
const MAX_SOLUTIONS_PER_CHUNK = 256
/** Where more of the sites than this have epochs of their own, shared functions would only add to the work. */
const MAX_SHARE_WITH_OWN_EPOCHS = 0.25
/** A coefficient below this share of its function's length is taken for zero. */
const NEGLIGIBLE_COEFFICIENT = 1e-15
/** What is left of a function beyond this share of it is more than rounding. */
const ROUNDING = 1e-11

/** A term over a chunk: its coefficients in the shared functions, or the number of its own function. */
export type LocalTerm = Float64Array | number

export interface Chunk {
  /** Indices of solutions. */
  members: number[]
  /** All that any of them has, in the model's order. */
  sites: SiteModel[]
  /** For each solution, the index of each point among `sites`. */
  slots: Int32Array[]
  functions: Functions
  /** By site and term. */
  terms: LocalTerm[][]
}

/** `singles` are the indices of the solutions that are in no chunk. */
export function chunksOf(solutions: readonly WeightedSolution[], model: Model): { chunks: Chunk[]; singles: number[] } {
  const series = new Map<string | undefined, number[]>()
  solutions.forEach(({ kind, layout, coupled, labels, codes, input }, s) => {
    if (kind !== 'permanent' || layout !== 'network' || !coupled || codes.length < labels.length) return
    addTo(series, input, s)
  })
  const chunks = [...series.values()]
    .flatMap((members) => splitByCalendar(members, (s) => solutions[s]!.epoch / DAY_MS))
    .filter((members) => members.length >= MIN_SOLUTIONS_TO_SHARE)
    .sort((a, b) => a[0]! - b[0]!)
    .map((members) => chunkOf(members, solutions, model))
  const taken = new Set(chunks.flatMap(({ members }) => members))
  return { chunks, singles: [...solutions.keys()].filter((s) => !taken.has(s)) }
}

/** A chunk's length is a power of two days, so that a solution more or less moves no border. */
function splitByCalendar(members: readonly number[], dayOf: (s: number) => number): number[][] {
  const spacing = median(members.slice(1).map((s, i) => dayOf(s) - dayOf(members[i]!))) || 1
  const size = Math.min(MAX_SOLUTIONS_PER_CHUNK, Math.max(MIN_SOLUTIONS_PER_CHUNK, members.length / TARGET_CHUNK_COUNT))
  const days = 2 ** Math.round(Math.log2(size * spacing))
  return [...groupBy(members, (s) => Math.floor(dayOf(s) / days)).values()]
}

function chunkOf(members: number[], all: readonly WeightedSolution[], model: Model): Chunk {
  const solutions = members.map((s) => all[s]!)
  const present = new Set<string>()
  for (const { codes } of solutions) for (const code of codes) present.add(code)
  const sites = [...model.sites.values()].filter(({ code }) => present.has(code))
  const slotOf = new Map(sites.map(({ code }, slot) => [code, slot]))
  const slots = solutions.map(({ codes }) => new Int32Array(codes.map((code) => slotOf.get(code)!)))

  const epochs = epochsOf(solutions, slots)
  const isSharing = epochs.ownBySlot.size <= MAX_SHARE_WITH_OWN_EPOCHS * sites.length
  const shared = isSharing ? sharedFunctions(epochs.common, model.periodsDays) : new Basis()
  const expansion = new TermExpansion(solutions, epochs, shared)
  const terms = sites.map((site, slot) => site.terms.map((term) => expansion.expand(term, slot)))
  const functions = {
    siteCount: sites.length,
    sharedCount: shared.vectors.length,
    shared: fromRows(shared.vectors),
    ownSlots: Int32Array.from(expansion.ownFunctions, ({ slot }) => slot),
    own: fromRows(expansion.ownFunctions.map(({ values }) => values)),
  }
  return { members, sites, slots, functions, terms }
}

/** An epoch for each solution of a chunk: the one that most sites have, and those of the sites that ever differ from it. */
interface ChunkEpochs {
  common: Float64Array
  ownBySlot: Map<number, Float64Array>
}

/** Where a site is missing its weights are zero, and any epoch will do. */
function epochsOf(solutions: readonly WeightedSolution[], slots: readonly Int32Array[]): ChunkEpochs {
  const common = Float64Array.from(solutions, ({ epochs, simultaneous }) =>
    simultaneous ? epochs[0]! : median(epochs),
  )
  const ownBySlot = new Map<number, Float64Array>()
  solutions.forEach(({ epochs, simultaneous }, s) => {
    if (simultaneous) return
    slots[s]!.forEach((slot, p) => {
      if (epochs[p] === common[s]) return
      const own = ownBySlot.get(slot) ?? common.slice()
      own[s] = epochs[p]!
      ownBySlot.set(slot, own)
    })
  })
  return { common, ownBySlot }
}

/** Writes terms as sums of the shared functions, and gives a site a function of its own for each term that is none. */
class TermExpansion {
  readonly ownFunctions: { slot: number; values: Float64Array }[] = []
  /** Sites share the objects of their velocity and seasonal terms, and at the common epochs also their coefficients. */
  private readonly atCommonEpochs = new Map<Term, Float64Array>()

  constructor(
    private readonly solutions: readonly WeightedSolution[],
    private readonly epochs: ChunkEpochs,
    private readonly shared: Basis,
  ) {}

  expand(term: Term, slot: number): LocalTerm {
    const ownEpochs = this.epochs.ownBySlot.get(slot)
    const known = ownEpochs ? undefined : this.atCommonEpochs.get(term)
    if (known) return known
    const values = (ownEpochs ?? this.epochs.common).map((epoch, s) => term.at(epoch, this.solutions[s]!))
    const length = Math.sqrt(dot(values, values))
    const { coordinates, restNorm } = this.shared.project(values)
    if (!(restNorm <= ROUNDING * length)) return this.ownFunctionFor(values, slot)
    const coefficients = coordinates.map((value) => (Math.abs(value) > NEGLIGIBLE_COEFFICIENT * length ? value : 0))
    if (!ownEpochs) this.atCommonEpochs.set(term, coefficients)
    return coefficients
  }

  private ownFunctionFor(values: Float64Array, slot: number): number {
    const same = this.ownFunctions.findIndex(
      (other) => other.slot === slot && other.values.every((value, s) => value === values[s]),
    )
    if (same >= 0) return same
    this.ownFunctions.push({ slot, values })
    return this.ownFunctions.length - 1
  }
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
