/** The same observations twice would count double and shrink the sigmas for nothing. */
import { createHash } from 'node:crypto'
import { throwIfAny, type Fault } from '../../support/errors.js'
import { compareText } from '../../geodesy/site-code.js'
import { dateOf } from '../../geodesy/time.js'
import { distance, vectorAt } from '../../geodesy/vector.js'
import { addTo } from '../../support/group-by.js'
import type { Warnings } from '../../support/warnings.js'
import type { WeightedSolution } from './load-solutions.js'

/** Copies in another matrix form agree to this. */
const SAME_M = 1e-5

export function checkDuplicates(solutions: readonly WeightedSolution[], warnings: Warnings): void {
  const networks = solutions.filter(({ layout }) => layout === 'network')
  const series = solutions.filter(({ layout }) => layout === 'series')
  throwIfAny([...repeatedNetworks(networks, warnings), ...overlappingSeries(series, warnings)])
}

function inCanonicalOrder({ labels, epochs }: WeightedSolution): { key: string; point: number }[] {
  return labels
    .map(({ site }, point) => ({ key: `${site} ${epochs[point]}`, point }))
    .sort((a, b) => compareText(a.key, b.key))
}

/** `solutions` are in order of epoch, so only neighbours of one epoch need comparing. */
function repeatedNetworks(solutions: readonly WeightedSolution[], warnings: Warnings): Fault[] {
  const faults: Fault[] = []
  const earlier = new Map<string, { solution: WeightedSolution; points: number[] }[]>()
  for (const [i, solution] of solutions.entries()) {
    if (solutions[i - 1]?.epoch !== solution.epoch && solutions[i + 1]?.epoch !== solution.epoch) continue
    const ordered = inCanonicalOrder(solution)
    const points = ordered.map(({ point }) => point)
    const signature = createHash('sha1')
      .update(ordered.map(({ key }) => key).join())
      .digest('hex')
    const alike = earlier.get(signature) ?? []
    const twin = alike.find((other) => points.every((p, j) => same(solution, p, other.solution, other.points[j]!)))
    if (twin) {
      faults.push({
        file: solution.name,
        cause: `This is the same solution twice: its sites, epochs and coordinates are those of ${twin.solution.name}`,
        remedy: 'Remove one of the two from the inputs',
      })
    } else if (alike[0]) {
      for (const { name } of [alike[0].solution, solution]) {
        warnings.add(
          'Solutions of the same sites and epoch count as independent. If one is a reprocessing, remove the other',
          name,
        )
      }
    }
    earlier.set(signature, [...alike, { solution, points }])
  }
  return faults
}

function overlappingSeries(series: readonly WeightedSolution[], warnings: Warnings): Fault[] {
  const bySite = new Map<string, WeightedSolution[]>()
  for (const solution of series) for (const site of solution.codes) addTo(bySite, site, solution)
  const faults = new Map<WeightedSolution, Fault>()
  for (const [site, files] of bySite) {
    if (files.length < 2) continue
    const days = new Map<number, { solution: WeightedSolution; point: number }[]>()
    for (const solution of files) {
      solution.epochs.forEach((epoch, point) => {
        if (solution.labels[point]!.site !== site) return
        const others = days.get(epoch) ?? []
        days.set(epoch, [...others, { solution, point }])
        const twin = others.find((other) => same(solution, point, other.solution, other.point))
        if (twin && !faults.has(solution)) {
          const cause = `This is the same solution twice: ${site} on ${dateOf(epoch)} is also in ${twin.solution.name}`
          faults.set(solution, { file: solution.name, cause, remedy: 'Remove one file, or the days that they share' })
        }
      })
    }
    if ([...days.values()].some((rows) => rows.length > 1)) {
      warnings.add(
        'Two series cover the same days and count as independent. If one is a reprocessing, remove the other',
        site,
      )
    }
  }
  return [...faults.values()]
}

const same = (a: WeightedSolution, p: number, b: WeightedSolution, q: number): boolean =>
  distance(vectorAt(a.positions, p), vectorAt(b.positions, q)) < SAME_M
