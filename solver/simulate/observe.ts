/** Turns a simulated network's sessions into solutions with noise and a full covariance. */
import { displacement } from '../geodesy/helmert.js'
import { LocalFrame } from '../geodesy/local-frame.js'
import { spanOf, yearsBetween } from '../geodesy/time.js'
import { distance, plus, scaled, vector3, type Vector3 } from '../geodesy/vector.js'
import { kernels, submatrix } from '../linalg/dense.js'
import type { Solution } from '../domain/records.js'
import { epochOf, truePosition, type Session, type SimulatedNetwork } from './network.js'
import { Random } from './random.js'
import { unstatedErrors } from './unstated-errors.js'

/** White noise is correlated between sites by this much at no distance, falling by 1/e over this distance. */
const NEAR_CORRELATION = 0.4
const CORRELATION_LENGTH_M = 500_000
/** The excess white noise of the early years falls by 1/e in this time. */
const EARLY_YEARS = 3

/** Returns a function that observes a session. A session gives the same solution whenever it is observed. */
export function observer(network: SimulatedNetwork): (session: Session) => Solution {
  const { seed, sites, noise, referenceEpoch } = network
  const frames = sites.map(({ position }) => new LocalFrame(position))
  const correlations = Float64Array.from(
    sites.flatMap((a) =>
      sites.map((b) =>
        a === b ? 1 : NEAR_CORRELATION * Math.exp(-distance(a.position, b.position) / CORRELATION_LENGTH_M),
      ),
    ),
  )
  const unstatedAt = unstatedErrors(network)
  const { first } = spanOf(network.sessions.map(epochOf))

  return (session) => {
    const random = new Random(seed, session.name)
    const epoch = epochOf(session)
    const excess = ((noise.earlyFactor ?? 1) - 1) * Math.exp(-yearsBetween(first, epoch) / EARLY_YEARS)
    const whiteFactor = noise.added ? 1 + excess : 0
    const m = session.sites.length
    const correlation = submatrix(correlations, sites.length, session.sites)
    const sigmas = session.sites.map(() => scaled(noise.white, random.between(0.8, 1.2)))
    // Column c of a site's 3×3 root is its local axis c, as long as that component's sigma.
    const roots = session.sites.map((s, p) => frames[s]!.axes.map((axis, c) => scaled(axis, sigmas[p]![c]!)))
    const covariance = covarianceOf(roots, correlation)

    kernels.cholesky(correlation, m, 0)
    const draws = session.sites.map(() => random.normalVector([1, 1, 1]))
    const points = session.sites.map((s, p) => {
      const white = draws.reduce<Vector3>((sum, draw, q) => plus(sum, draw, correlation[q * m + p]), [0, 0, 0])
      const unstated = unstatedAt(s, session)
      const error = frames[s]!.toXyz(vector3((c) => whiteFactor * sigmas[p]![c]! * white[c]! + unstated[c]!))
      const blunder = session.blunders.find(({ site }) => site === s)?.offset ?? [0, 0, 0]
      const truth = truePosition(sites[s]!, referenceEpoch, epoch)
      const position = plus(truth, plus(plus(error, blunder), displacement(session.transformation, truth)))
      return { site: sites[s]!.code, pointCode: 'A', epoch, position }
    })
    return {
      name: session.name,
      layout: 'network',
      points,
      covariance: { form: 'full', values: covariance },
      simulated: true,
    }
  }
}

function covarianceOf(roots: Vector3[][], correlation: Float64Array): Float64Array {
  const m = roots.length
  const n = 3 * roots.length
  const rows = Float64Array.from(
    roots.flatMap((root) => [0, 1, 2].flatMap((axis) => root.map((column) => column[axis]!))),
  )
  const covariance = new Float64Array(n * n)
  kernels.multiplyAdd(covariance, rows, rows, { m: n, n, k: 3, transposeB: true })
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) covariance[i * n + j]! *= correlation[Math.floor(i / 3) * m + Math.floor(j / 3)]!
  }
  return covariance
}
