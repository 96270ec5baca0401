/** Leaves out solutions that would count the same observations twice, or that do not belong with the others. */
import { frameNamed } from '../geodesy/frames.js'
import { DAY_MS } from '../geodesy/time.js'
import { sha256Of } from '../support/file-system.js'
import { passOver, type PassedOver, type SolutionFile } from './findings.js'

export interface Sifted {
  kept: SolutionFile[]
  passedOver: PassedOver[]
}

const isInUnknownFrame = ({ frame }: SolutionFile): boolean => frame !== undefined && !frameNamed(frame)

export function siftSolutions(solutions: readonly SolutionFile[]): Sifted {
  const hasSinex = solutions.some(({ format }) => format === 'sinex')
  const hasOtherFrames = !solutions.every(isInUnknownFrame)
  const taken = new TakenObservations()
  const reasons = new Map<SolutionFile, string | undefined>()
  const reasonAgainst = (solution: SolutionFile): string | undefined => {
    if (solution.format === 'bernese-crd' && hasSinex) return CRD_BESIDE_SINEX
    if (solution.layout === 'series' && isInUnknownFrame(solution) && hasOtherFrames)
      return `In the frame ${solution.frame!}, which cannot be transformed to that of the other files.`
    return taken.repeats(solution) ? REPEATS[solution.layout] : undefined
  }
  for (const solution of solutions.toSorted(bestFirst)) {
    const reason = reasonAgainst(solution)
    reasons.set(solution, reason)
    if (!reason) taken.add(solution)
  }
  return {
    kept: solutions.filter((solution) => !reasons.get(solution)),
    passedOver: solutions.flatMap((solution) => {
      const reason = reasons.get(solution)
      return reason ? passOver(solution, reason) : []
    }),
  }
}

const CRD_BESIDE_SINEX =
  'Bernese coordinates without velocities, beside SINEX files. They may be a priori values, or the same runs without ' +
  'their covariance. If they are campaigns of their own, add them as an input.'

const REPEATS = {
  network:
    'The same sites and epochs as a solution that is taken. If this is the one that you mean, name it in place of the other.',
  series:
    'Mostly the same sites and days as a series that is taken. If this is the one that you mean, name it in place of the other.',
}

function pointsOf({ epochsBySite }: SolutionFile): number {
  let points = 0
  for (const epochs of epochsBySite.values()) points += epochs.length
  return points
}

/** Positions before offsets, a covariance before sigmas, the longer series, and a file before a copy in an archive. */
const bestFirst = (a: SolutionFile, b: SolutionFile): number =>
  Number(!a.places) - Number(!b.places) ||
  Number(b.hasFullCovariance) - Number(a.hasFullCovariance) ||
  pointsOf(b) - pointsOf(a) ||
  Number(a.name !== a.container) - Number(b.name !== b.container)

const dayOf = (epoch: number): number => Math.floor(epoch / DAY_MS)

class TakenObservations {
  private readonly networks = new Set<string>()
  private readonly daysOfSeries = new Map<string, Set<number>>()

  add(solution: SolutionFile): void {
    if (solution.layout === 'network') {
      this.networks.add(signatureOf(solution))
      return
    }
    for (const [site, epochs] of solution.epochsBySite) {
      const days = this.daysOfSeries.get(site) ?? new Set()
      for (const epoch of epochs) days.add(dayOf(epoch))
      this.daysOfSeries.set(site, days)
    }
  }

  repeats(solution: SolutionFile): boolean {
    if (solution.layout === 'network') return this.networks.has(signatureOf(solution))
    let repeated = 0
    for (const [site, epochs] of solution.epochsBySite)
      repeated += epochs.filter((epoch) => this.daysOfSeries.get(site)?.has(dayOf(epoch))).length
    return repeated > pointsOf(solution) / 2
  }
}

const signatureOf = ({ epochsBySite }: SolutionFile): string => sha256Of([...epochsBySite].map(String).sort().join())
