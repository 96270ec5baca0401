/** The paper's check that the residuals are continuous: a test for a step at every epoch, under each site's own noise. */
import { fitNoise } from '../../noise/noise-estimation.js'
import { regressComponents, scanComponents, type FilterInput, type NoisySeries } from '../../noise/noise-filter.js'
import type { WorkerPool } from '../../parallel/worker-pool.js'
import { isoOf, toWholeSecond } from '../../geodesy/time.js'
import { medianOf, norm, plus, vector3, vectorAt, type Vector3 } from '../../geodesy/vector.js'
import { addTo } from '../../support/group-by.js'
import { median, sum } from '../../linalg/small.js'
import type { SiteEvent } from '../../domain/records.js'
import type { JumpEvidence } from '../../domain/result.js'
import type { NetworkNoise, SiteFit } from './noise.js'
import { counter, type Supervision } from '../../domain/progress.js'
import type { Round } from '../residuals/residuals.js'
import type { Term } from '../model/terms.js'
import { componentOf, type ResidualSeries } from '../residuals/residual-series.js'
import { observationEquationsOf } from '../normals/solution-weighting.js'

/** Of χ² with three degrees of freedom. In daily data, noise alone exceeds it about once in 70 years. */
const LIMIT = 23
/** Nothing smaller is proposed, however smooth the data. */
const SMALLEST_M = 0.001
/** On either side, without which a step cannot be told from a blunder. */
const FEWEST_POINTS = 3
const LEAK_POINTS = 30
const LEAK_SOLUTIONS = 5
/** A step that holds this share of a series' squares has inflated its noise, which is then estimated again. */
const INFLATING = 0.03

export type Jump = SiteEvent & { evidence: JumpEvidence }

interface Candidate {
  /** The first point after it, among the site's rows. */
  index: number
  squares: number
  size: Vector3
  sigma: Vector3
}

/** One site's search. Each step that is found joins the regressors. */
class Search {
  readonly components: NoisySeries[]
  readonly found: number[] = []
  /** Of each of those: how much of it shows in the residuals. */
  readonly shares: Vector3[] = []
  best: Candidate | undefined
  /** Whether the values have changed since `best` was found. */
  stale = false
  /** What was taken out for other sites' steps. It is known only roughly, so nothing smaller is believed there. */
  readonly leaks: { index: number; metres: number }[] = []
  ratios: number[]

  constructor(readonly site: SiteFit) {
    this.components = site.components.map((component) => ({ ...component, values: component.values.slice() }))
    this.ratios = site.fits.map(({ ratio }) => ratio)
  }

  scan(steps = scanComponents(this)): void {
    const { rows, residuals } = this.site
    this.best = undefined
    this.stale = false
    if (this.found.length > 2 + residuals.site.spanYears || rows.length < 2 * this.components[0]!.regressors.length)
      return
    for (let index = FEWEST_POINTS; index <= rows.length - FEWEST_POINTS; index++) {
      let squares = 0
      for (const { sizes, variances } of steps) squares += sizes[index]! ** 2 / variances[index]!
      if (!(squares > (this.best?.squares ?? LIMIT)) || this.epochAt(index) === this.epochAt(index - 1)) continue
      const size = vector3((a) => steps[a]!.sizes[index]!)
      if (norm(size) < SMALLEST_M || this.found.some((other) => Math.abs(other - index) < FEWEST_POINTS)) continue
      if (this.leaks.some((leak) => Math.abs(leak.index - index) < LEAK_POINTS && norm(size) < leak.metres)) continue
      this.best = { index, squares, size, sigma: vector3((a) => Math.sqrt(steps[a]!.variances[index]!)) }
    }
  }

  accept({ index, squares }: Candidate): void {
    const step = new Float64Array(this.site.rows.length).fill(1, index)
    this.found.push(index)
    for (const component of this.components) component.regressors = [...component.regressors, step]
    if (squares > INFLATING * step.length) this.ratios = this.components.map((component) => fitNoise(component).ratio)
    this.scan()
  }

  epochAt(index: number): number {
    return this.site.residuals.series.epochs[this.site.rows[index]!]!
  }
}

export interface JumpTests {
  jumps: Jump[]
  /** χ² of the declared steps of the sites that were searched. */
  declared: Map<Term, number>
}

/** The strongest step of the whole network goes first, and what it leaks into other sites is taken out of those. */
export async function testJumps(
  round: Round,
  noise: NetworkNoise,
  pool: WorkerPool,
  supervision: Supervision,
): Promise<JumpTests> {
  const searches = new Map([...noise.sites].map(([residuals, site]) => [residuals, new Search(site)]))
  const count = counter('jumps', searches.size, supervision)
  const inputOf = ({ components, ratios }: Search): FilterInput => ({ components, ratios })
  await pool.run({
    task: scanComponents,
    items: [...searches.values()],
    inputOf,
    take(steps, search) {
      search.scan(steps)
      count()
    },
  })
  for (;;) {
    supervision.signal?.throwIfAborted()
    const search = [...searches.values()].reduce<Search | undefined>(
      (a, b) => ((b.best?.squares ?? 0) > (a?.best?.squares ?? 0) ? b : a),
      undefined,
    )
    if (!search?.best) break
    if (search.stale) search.scan()
    else {
      search.shares.push(removeLeak(round, search, search.best, searches))
      search.accept(search.best)
    }
  }

  const tests: JumpTests = { jumps: [], declared: new Map() }
  await pool.run({
    task: regressComponents,
    items: [...searches.values()].filter(
      ({ found, site }) => found.length > 0 || site.residuals.site.terms.some(({ role }) => role === 'event'),
    ),
    inputOf,
    take: (regressions, search) => conclude(search, regressions, tests),
  })
  return tests
}

/** From the regression with all steps that were found: how significant those are, and the declared ones. */
function conclude(search: Search, regressions: ReturnType<typeof regressComponents>, tests: JumpTests): void {
  const { residuals, terms, redundancy } = search.site
  const { site, frame, values } = residuals
  const coefficient = (k: number): Vector3 => vector3((a) => regressions[a]!.coefficients[k]!)
  const variance = (k: number): Vector3 => vector3((a) => regressions[a]!.variances[k]!)
  const squaresOf = (size: Vector3, k: number): number => sum(variance(k).map((value, a) => size[a]! ** 2 / value))
  terms.forEach((term, k) => {
    if (site.terms[term]!.role !== 'event') return
    const seen = frame.toEnu(vectorAt(values, term)).map((value, a) => value * redundancy[a]!) as Vector3
    tests.declared.set(site.terms[term]!, squaresOf(plus(seen, coefficient(k)), k))
  })
  search.found.forEach((index, j) => {
    const k = terms.length + j
    const share = search.shares[j]!
    const squares = squaresOf(coefficient(k), k)
    const before = search.epochAt(index - 1)
    const after = search.epochAt(index)
    // A step that stood in for two others can fade once those are found.
    if (squares < LIMIT / 2) return
    tests.jumps.push({
      site: site.code,
      kind: 'step',
      // Within a gap it is put at the end, since that is when a repaired station comes back.
      epoch: toWholeSecond(after - Math.min(after - before, search.site.intervalMs) / 2),
      origin: 'detected',
      cause: 'a jump in the residuals',
      evidence: {
        amplitudeEnu: vector3((a) => coefficient(k)[a]! / share[a]!),
        amplitudeEnuSigma: vector3((a) => Math.sqrt(variance(k)[a]!) / share[a]!),
        significance: Math.sqrt(squares),
        lastEpochBefore: isoOf(before),
      },
    })
  })
}

/**
 * The transformations take up part of a site's step, and so put steps into the residuals of all other sites. Returns the
 * share of each component that stays with the site.
 */
function removeLeak(
  { fits, model, weightings, seriesBySite }: Round,
  search: Search,
  { index, size }: Candidate,
  searches: Map<ResidualSeries, Search>,
): Vector3 {
  const { residuals, rows } = search.site
  if (fits[residuals.series.solutions[rows[index]!]!]!.eliminated === 0) return [1, 1, 1]
  // Over several solutions, since any one of them may lack some sites.
  const following = rows.slice(index, index + LEAK_SOLUTIONS)
  const share = vector3((a) => Math.max(0.1, median(componentOf(residuals.redundancyEnu, following, a))))
  const leaks = new Map<Search, Vector3[]>()
  for (const row of following) {
    const s = residuals.series.solutions[row]!
    const { design, transformation } = observationEquationsOf(fits[s]!.solution, model, weightings[s]!)
    const motion = new Float64Array(design.observations.length)
    motion.set(residuals.frame.toXyz(vector3((a) => size[a]! / share[a]!)), 3 * residuals.site.points[row]!)
    const leaked = transformation.recover(motion).residuals
    design.sites.forEach((site, q) => {
      const other = searches.get(seriesBySite.get(site)!)
      if (other && other !== search) addTo(leaks, other, other.site.residuals.frame.toEnu(vectorAt(leaked, q)))
    })
  }

  const epoch = search.epochAt(index)
  for (const [other, seen] of leaks) {
    const leak = medianOf(seen)
    const first = other.site.rows.findIndex((_, i) => other.epochAt(i) >= epoch)
    if (first <= 0) continue
    other.components.forEach(({ values }, a) => {
      for (let i = first; i < values.length; i++) values[i]! -= leak[a]!
    })
    other.leaks.push({ index: first, metres: norm(leak) })
    other.stale = true
  }
  return share
}
