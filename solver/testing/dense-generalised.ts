/**
 * The estimator of `noise: power-law` with dense matrices, for permanent solutions without transformations. Of the solver
 * it takes only the fitted noise. Each station's points are replaced by its generalised least-squares fit, its campaign
 * points lose their kriged noise, and the explicit solution is applied to that.
 */
import { covarianceBetween } from '../noise/noise-model.js'
import { powerLawModel } from '../noise/power-law.js'
import { localAxes, product, transposed } from './dense-propagation.js'
import { explicitSolution, inverse, squareOf } from './explicit-solution.js'

const dot = (a, b) => a.reduce((total, value, i) => total + value * b[i], 0)
const added = (a, b, factor = 1) => a.map((row, i) => row.map((value, j) => value + factor * b[i][j]))
const identity = (n: number) =>
  Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => Number(i === j)))

function cholesky(matrix: number[][]): number[][] {
  const lower = matrix.map((row) => row.map(() => 0))
  lower.forEach((row, i) => {
    for (let j = 0; j <= i; j++) {
      const rest = matrix[i][j] - dot(row, lower[j])
      row[j] = i === j ? Math.sqrt(rest) : rest / lower[j][j]
    }
  })
  return lower
}

/** The matrix that turns one component of a site's points into what the normal equations are given in their place. */
function replacement(points, noise: number[][]): number[][] {
  const permanent = [...points.keys()].filter((i) => points[i].kind === 'permanent')
  const all = identity(points.length)
  if (permanent.length === 0) return all
  const pick = permanent.map((i) => all[i])
  const functions = permanent.map((i) => points[i].functions)
  const weight = inverse(product(product(pick, noise), transposed(pick)))
  const weighted = product(transposed(functions), weight)
  const fitted = product(functions, product(product(inverse(product(weighted, functions)), weighted), pick))
  const kriged = product(product(product(noise, transposed(pick)), weight), added(pick, fitted, -1))
  return points.map((_, i) =>
    permanent.includes(i) ? fitted[permanent.indexOf(i)] : added([all[i]], [kriged[i]], -1)[0],
  )
}

/** `whiteFactors` scale the campaigns' covariances, by the name of each. */
export function denseGeneralised(problem, sites, { fits, correlation }, whiteFactors = new Map()) {
  const explicit = explicitSolution(problem)
  const sensitivities = explicit.sensitivities()
  const replaced = structuredClone(problem)
  const size = explicit.covariance.length

  const sources = [...fits.sites.keys()].flatMap((site, index) =>
    localAxes(sites[index]).map((direction, axis) => {
      const points = problem.inputs
        .flatMap(({ kind, solution }, s) =>
          solution.points.flatMap(({ site: code, epoch, position }, p) => {
            if (code !== site.code) return []
            const value = dot(direction, added([position], [site.apriori], -1)[0])
            const functions = sensitivities[s].rows[3 * p].map(([, f]) => f)
            const gain = product([direction], sensitivities[s].gain.slice(3 * p, 3 * p + 3))[0]
            return { kind, s, p, epoch, value, functions, gain }
          }),
        )
        .sort((a, b) => a.epoch - b.epoch)
      const own = fits.stations.find(({ series }) => series.site === site)?.components[axis].noise
      const model = own?.model ?? powerLawModel(fits.usual.laws[axis], points[0].epoch)
      const noise = points.map((a) => points.map((b) => covarianceBetween(model, a.epoch, b.epoch)))
      let row = 0
      points.forEach(({ kind }, i) => (noise[i][i] += kind === 'permanent' ? own.variances[row++] : 0))

      const matrix = replacement(points, noise)
      const values = points.map(({ value }) => value)
      points.forEach(({ s, p, value }, i) => {
        const { position } = replaced.inputs[s].solution.points[p]
        direction.forEach((share, a) => (position[a] += share * (dot(matrix[i], values) - value)))
      })
      const gain = product(transposed(points.map((point) => point.gain)), matrix)
      return { site, axis, epochs: points.map(({ epoch }) => epoch), ofInnovations: product(gain, cholesky(noise)) }
    }),
  )

  let covariance = identity(size).map((row) => row.fill(0))
  for (const a of sources) {
    for (const b of sources.filter(({ axis }) => axis === a.axis)) {
      const factor = a === b ? 1 : correlation.between(a.site, b.site, a.axis)
      if (factor === 0) continue
      const aligned = a.epochs.map((epoch) => b.ofInnovations.map((row) => row[b.epochs.indexOf(epoch)] ?? 0))
      covariance = added(covariance, product(a.ofInnovations, aligned), factor)
    }
  }
  problem.inputs.forEach(({ kind, solution }, s) => {
    if (kind !== 'campaign') return
    const { gain } = sensitivities[s]
    const white = product(product(transposed(gain), squareOf(solution.covariance)), gain)
    covariance = added(covariance, white, whiteFactors.get(solution.name))
  })
  return { sites: explicitSolution(replaced).estimates.sites, covariance }
}
