/**
 * White and flicker noise carried through the explicit solution with dense matrices, and with no code of the solver's.
 * Only the sizes of the noise are taken from the adjustment. Each campaign must be a single solution.
 */
import { explicitSolution, helmertColumns, inverse } from './explicit-solution.js'

const DAY = 86_400_000

const sum = (values: number[]) => values.reduce((total, value) => total + value, 0)
const dot = (a, b) => a.reduce((total, value, i) => total + value * b[i], 0)
export const transposed = (a: number[][]) => a[0].map((_, j) => a.map((row) => row[j]))
export function product(a: number[][], b: number[][]): number[][] {
  const columns = transposed(b)
  return a.map((row) => columns.map((column) => dot(row, column)))
}

function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b)
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2
}

/** East, north and up at a site of a result. */
export function localAxes({ latitude, longitude }): number[][] {
  const [sinLat, cosLat] = [Math.sin, Math.cos].map((f) => f((latitude * Math.PI) / 180))
  const [sinLon, cosLon] = [Math.sin, Math.cos].map((f) => f((longitude * Math.PI) / 180))
  return [
    [-sinLon, cosLon, 0],
    [-sinLat * cosLon, -sinLat * sinLon, cosLat],
    [cosLat * cosLon, cosLat * sinLon, sinLat],
  ]
}

/** Gauss-Markov processes from a quarter of the interval to three spans, at most a factor of five apart. */
function flickerCovariance(epochs: number[], amplitude: number, interval: number, span: number): number[][] {
  const range = Math.log((3 * span) / (interval / 4))
  const count = Math.ceil(range / Math.log(5))
  const times = Array.from({ length: count }, (_, j) => (interval / 4) * Math.exp(((j + 0.5) * range) / count))
  const variance = (amplitude ** 2 / Math.PI / Math.sqrt(365.25)) * (range / count)
  return epochs.map((t) => epochs.map((u) => variance * sum(times.map((tau) => Math.exp(-Math.abs(t - u) / tau)))))
}

/** I − H(HᵀPH)⁻¹HᵀP */
function redundancyMatrix({ helmert, solution }, weight: number[][]): number[][] {
  const identity = weight.map((row, i) => row.map((_, j) => Number(i === j)))
  if (helmert === '') return identity
  const h = solution.points.flatMap(({ position }) => transposed(helmertColumns(helmert, position)))
  const weighted = product(transposed(h), weight)
  const absorbed = product(h, product(inverse(product(weighted, h)), weighted))
  return identity.map((row, i) => row.map((value, j) => value - absorbed[i][j]))
}

/** Each site's points along each local axis, with what they do to the unknowns. */
function componentsOf(problem, { result, series }, explicit) {
  const sensitivities = explicit.sensitivities()
  const redundancies = problem.inputs.map((input, s) => redundancyMatrix(input, sensitivities[s].weight))
  return result.sites.flatMap((site, index) =>
    localAxes(site).map((direction, axis) => {
      const { epochs, solutions, sigmaEnu, residualEnu } = series[index]
      const points = Array.from(epochs, (epoch, row) => {
        const s = problem.inputs.findIndex(({ solution }) => solution.name === result.solutions[solutions[row]].name)
        const first = 3 * problem.inputs[s].solution.points.findIndex((point) => point.site === site.code)
        const block = redundancies[s].slice(first, first + 3).map((values) => values.slice(first, first + 3))
        return {
          epoch,
          kind: problem.inputs[s].kind,
          variance: sigmaEnu[3 * row + axis] ** 2,
          residual: residualEnu[3 * row + axis],
          redundancy: dot(direction, product([direction], block)[0]),
          functions: sensitivities[s].rows[first].map(([, value]) => value),
          gain: product([direction], sensitivities[s].gain.slice(first, first + 3))[0],
        }
      })
      return { site, axis, points }
    }),
  )
}

/** The white noise as a multiple of the series' variances, and what flicker noise adds to its scatter. */
function stationNoise({ site, axis, points }) {
  const own = points.filter(({ kind }) => kind === 'permanent')
  const redundancy = sum(own.map((point) => point.redundancy)) / own.length
  const whiteFactor = (site.noise.whiteEnu[axis] ** 2 * redundancy) / median(own.map(({ variance }) => variance))
  const squares = sum(own.map(({ residual, variance }) => residual ** 2 - whiteFactor * variance))
  const interval = median(own.slice(1).map(({ epoch }, i) => epoch - own[i].epoch))
  return { whiteFactor, scatter: Math.max(0, squares) / own.length / redundancy, interval }
}

/** The noise as the solver sees it: its fit by the site's terms, and at campaigns the whole of it. */
function splitMatrix(points): number[][] {
  const functions = points.map((point) => point.functions)
  const weighted = transposed(points.map((point) => point.functions.map((value) => value / point.variance)))
  const fit = product(functions, product(inverse(product(weighted, functions)), weighted))
  return fit.map((row, i) => (points[i].kind === 'campaign' ? row.map((_, j) => Number(i === j)) : row))
}

/**
 * The covariance of all sites' parameters, for a network that is solved as one. With `split`, the part of a station's
 * noise that its own terms do not fit is taken to cancel over the permanent solutions, as docs/checks.md says.
 */
export function densePropagation(problem, adjustment, { split = false } = {}): number[][] {
  const explicit = explicitSolution(problem)
  const { varianceFactor } = explicit.estimates
  const components = componentsOf(problem, adjustment, explicit)
  const stations = components.filter(({ site }) => site.noise.from === 'site')
  const noiseOf = (component) => {
    if (stations.includes(component)) return stationNoise(component)
    const others = stations.filter(({ axis }) => axis === component.axis).map(stationNoise)
    const usual = (key: string) => median(others.map((other) => other[key]))
    return { whiteFactor: usual('whiteFactor'), scatter: usual('scatter'), interval: DAY }
  }
  const spanOf = ({ points }) => points.at(-1).epoch - points[0].epoch
  const white = Math.min(varianceFactor, median(components.map((component) => noiseOf(component).whiteFactor)))
  const covariance = explicit.covariance.map((row) => row.map((value) => (value * white) / varianceFactor))

  for (const component of components) {
    const { site, axis, points } = component
    const { whiteFactor, scatter, interval } = noiseOf(component)
    const span = Math.max(...[component, ...(stations.includes(component) ? [] : stations)].map(spanOf))
    const epochs = points.map(({ epoch }) => epoch)
    const noise = flickerCovariance(epochs, site.noise.flickerEnu[axis], interval, span)
    points.forEach(({ kind, variance, redundancy }, i) => {
      const whole = variance / Math.max(0.1, redundancy)
      const wanted = kind === 'campaign' ? varianceFactor * whole - scatter : whiteFactor * whole
      noise[i][i] += Math.max(0, wanted - white * whole)
    })
    const direct = transposed(points.map(({ gain }) => gain))
    const gain = split ? product(direct, splitMatrix(points)) : direct
    product(product(gain, noise), transposed(gain)).forEach((row, i) =>
      row.forEach((value, j) => (covariance[i][j] += value)),
    )
  }
  return covariance
}

/** The largest difference of any element, as a share of the product of its two sigmas. */
export function largestDifference(actual: Float64Array, expected: number[][]): number {
  const n = expected.length
  const differences = expected.flatMap((row, i) =>
    row.map((value, j) => Math.abs(actual[i * n + j] - value) / Math.sqrt(expected[i][i] * expected[j][j])),
  )
  return actual.length === n * n ? differences.reduce((most, value) => Math.max(most, value)) : Infinity
}
