import { describe, expect, test } from 'vitest'
import { LocalFrame } from '../geodesy/local-frame.js'
import { DAY_MS } from '../geodesy/time.js'
import { diagonalBlocks, selectPoints } from '../linalg/blocks.js'
import { explicitSolution } from '../testing/explicit-solution.js'
import { caseOf, expectNear, expectSameResult, siteOf, smallNetwork, solve } from '../testing/problems.js'

const network = smallNetwork({ seed: 11 })
const day = (days: number) => network.referenceEpoch + days * DAY_MS
const setHelmert = (problem, permanent: string, campaign = permanent) =>
  problem.inputs.forEach((input) => (input.helmert = input.kind === 'permanent' ? permanent : campaign))

const VARIANTS: Record<string, (problem) => void> = {
  'minimum constraints': () => {},
  'one frame (equations 2 and 4)': (problem) => {
    setHelmert(problem, '')
    problem.settings.datum = { method: 'none' }
  },
  'permanent solutions in the frame and translated campaigns': (problem) => {
    setHelmert(problem, '', 'T')
    problem.settings.datum = { method: 'none' }
  },
  'reference velocities as printed (equation 3)': (problem) => {
    setHelmert(problem, 'TR')
    problem.settings.datum = { method: 'reference-velocities' }
    problem.settings.seasonal = { periodsDays: [365, 182.5], inCampaigns: false }
  },
  'correlated reference velocities': (problem) => {
    const n = 3 * problem.reference.segments.length
    const values = new Float64Array(n * n).map((_, e) => 1e-8 * 0.6 ** Math.abs(Math.floor(e / n) - (e % n)))
    problem.reference.velocityCovariance = { form: 'full', values }
    problem.settings.datum = { method: 'reference-velocities' }
  },
  'more conditions than the rank defect': (problem) => setHelmert(problem, 'T'),
  'translation and scale': (problem) => {
    setHelmert(problem, 'TS')
    problem.settings.datum.parameters = 'TS'
  },
  'rotation alone': (problem) => {
    setHelmert(problem, 'R')
    problem.settings.datum.parameters = 'R'
  },
  'one site with epochs of its own, and a step': (problem) => {
    problem.inputs.forEach(({ solution }, i) => {
      for (const point of solution.points) if (point.site === 'P002') point.epoch += (i % 5) * DAY_MS
    })
    problem.events.push({ site: 'P002', epoch: day(40), kind: 'step' })
  },
  'sites in another order in each solution': (problem) => {
    problem.inputs.forEach(({ solution }, i) => {
      const order = solution.points.map((_, p) => (p + i) % solution.points.length)
      if (i % 2 === 0) order.reverse()
      solution.covariance = selectPoints(solution.covariance, order)
      solution.points = order.map((p) => solution.points[p])
    })
  },
  'three periods': (problem) => (problem.settings.seasonal = { periodsDays: [365.25, 121.75, 700] }),
  'no seasonal terms': (problem) => (problem.settings.seasonal = { periodsDays: [] }),
  'a reference epoch outside the data': (problem) => (problem.settings.referenceEpoch = '2000-01-01T00:00:00Z'),
  'every kind of event': (problem) => {
    problem.events = [
      { site: 'P003', epoch: day(-300), kind: 'step' },
      { site: 'P003', epoch: day(100), kind: 'pulse', end: day(250) },
      { site: 'P004', epoch: day(-100), kind: 'ramp', end: day(120) },
      { site: 'P004', epoch: day(200), kind: 'velocity' },
      { site: 'P005', epoch: day(-50), kind: 'polynomial', degree: 2 },
      { site: 'P005', epoch: day(-400), kind: 'exclude', end: day(-250) },
      { site: 'P006', epoch: day(-200), kind: 'log', tauDays: 30 },
      { site: 'P006', epoch: day(150), kind: 'exp', tauDays: 80 },
    ]
  },
  'events that start and end exactly on an epoch': (problem) => {
    const epoch = (i: number) => problem.inputs[i].solution.points[0].epoch
    problem.events = [
      { site: 'P003', epoch: epoch(10), kind: 'step' },
      { site: 'P004', epoch: epoch(10), kind: 'pulse', end: epoch(14) },
      { site: 'P005', epoch: epoch(20), kind: 'exclude', end: epoch(23) },
    ]
  },
  'sites left out': (problem) => (problem.settings.sites = ['P000', 'P001', 'P002', 'P003', 'P005', 'E001']),
  'a site occupied once': (problem) => {
    for (const { solution } of problem.inputs.filter(({ kind }) => kind === 'campaign').slice(1)) {
      const kept = solution.points.flatMap(({ site }, p) => (site === 'E000' ? [] : p))
      solution.covariance = selectPoints(solution.covariance, kept)
      solution.points = kept.map((p) => solution.points[p])
    }
  },
  'sites of one solution at different epochs': (problem) => {
    for (const { solution } of problem.inputs) solution.points.forEach((point, p) => (point.epoch += p * DAY_MS))
  },
  'two days of a site in one solution': (problem) => {
    const { solution } = problem.inputs[5]
    const n = 3 * solution.points.length
    solution.points.push(...solution.points.map((point) => ({ ...point, epoch: point.epoch + 3 * DAY_MS })))
    const { values } = solution.covariance
    solution.covariance.values = new Float64Array(4 * n * n).map((_, e) => {
      const [i, j] = [Math.floor(e / (2 * n)), e % (2 * n)]
      return values[(i % n) * n + (j % n)] * (i < n === j < n ? 1 : 0.3)
    })
  },
  'solutions without correlation between sites': (problem) => {
    setHelmert(problem, '', 'TRS')
    problem.settings.datum = { method: 'none' }
    for (const { solution } of problem.inputs)
      solution.covariance = { form: 'blocks', values: diagonalBlocks(solution.covariance) }
  },
}

describe('the solver equals the explicit design-matrix solution', () => {
  test.each(Object.keys(VARIANTS))('with %s', async (variant) => {
    const problem = caseOf(network)
    VARIANTS[variant](problem)
    const expected = explicitSolution(problem)
    const { result, covariance } = await solve(problem, { covariance: true })

    expectSameResult(result, expected.estimates)
    for (const { name, chiSquare, transformation } of expected.fits) {
      const fit = result.solutions.find((solution) => solution.name === name)!
      expect(fit.chiSquare / chiSquare).toBeCloseTo(1, 4)
      if (transformation === null) expect(fit.transformation).toBeNull()
      else {
        // The tolerance of 0.001 mm, at the Earth's surface.
        expectNear(fit.transformation!.translation, transformation.translation, 1e-6)
        expectNear(fit.transformation!.rotationMas, transformation.rotationMas, 1e-3 / 31)
        expectNear([fit.transformation!.scalePpb], [transformation.scalePpb], 1e-3 / 6.4)
      }
    }
    const sigmas = expected.covariance.map((row, i) => Math.sqrt(row[i]))
    const normalised = (value: number, e: number) =>
      value / sigmas[Math.floor(e / sigmas.length)] / sigmas[e % sigmas.length]
    expectNear(covariance!.matrix.map(normalised), expected.covariance.flat().map(normalised), 1e-4)
  })

  test('in the residual series, the local sigmas, the ellipse, and the seasonal amplitude and phase', async () => {
    const problem = caseOf(network)
    const expected = explicitSolution(problem)
    const { result, series } = await solve(problem)
    const site = siteOf(result, 'P004')
    const frame = new LocalFrame(site.position)
    const own = series.find(({ site: code }) => code === 'P004')!

    own.epochs.forEach((epoch, row) => {
      const { name, transformation } = result.solutions[own.solutions[row]]
      const { points } = problem.inputs.find(({ solution }) => solution.name === name).solution
      const p = points.findIndex((point) => point.site === 'P004')
      const { residuals } = expected.fits.find((fit) => fit.name === name)
      expect([points[p].epoch, transformation === null]).toEqual([epoch, false])
      expectNear(own.residualEnu.subarray(3 * row, 3 * row + 3), frame.toEnu(residuals.slice(3 * p, 3 * p + 3)), 1e-7)
    })

    /** The sigma of a linear function of the unknowns, given as pairs of first column and direction. */
    const sigmaOf = (...components: [number, number[]][]) => {
      const entries = components.flatMap(([at, direction]) => direction.map((value, a) => [at + a, value]))
      return Math.sqrt(
        entries.flatMap(([i, a]) => entries.map(([j, b]) => a * b * expected.covariance[i][j])).reduce((a, b) => a + b),
      )
    }
    const { velocity, seasonal } = expected.columns.P004
    expectNear(
      site.velocityEnuSigma,
      frame.axes.map((axis) => sigmaOf([velocity, axis])),
      1e-9,
    )
    const { azimuthDeg, semiMajor, semiMinor } = site.velocityEllipse
    const towards = (degrees: number) =>
      frame.toXyz([Math.sin((degrees * Math.PI) / 180), Math.cos((degrees * Math.PI) / 180), 0])
    expectNear(
      [semiMajor, semiMinor],
      [sigmaOf([velocity, towards(azimuthDeg)]), sigmaOf([velocity, towards(azimuthDeg + 90)])],
      1e-9,
    )
    for (const turn of [-5, 5]) expect(sigmaOf([velocity, towards(azimuthDeg + turn)])).toBeLessThan(semiMajor)

    const annual = site.seasonal[0]
    const [amplitude, phase] = [annual.amplitudeEnu[2], (annual.phaseDegEnu[2] * Math.PI) / 180]
    expectNear(
      [amplitude * Math.sin(phase), amplitude * Math.cos(phase)],
      [frame.toEnu(annual.sin)[2], frame.toEnu(annual.cos)[2]],
      1e-12,
    )
    const mixed = (s: number, c: number) =>
      sigmaOf([seasonal[0].sin, frame.toXyz([0, 0, s])], [seasonal[0].cos, frame.toXyz([0, 0, c])])
    expect(annual.amplitudeEnuSigma[2] / mixed(Math.sin(phase), Math.cos(phase))).toBeCloseTo(1, 4)
    expect(
      (annual.phaseDegEnuSigma[2] * Math.PI) / 180 / (mixed(Math.cos(phase), -Math.sin(phase)) / amplitude),
    ).toBeCloseTo(1, 4)
  })
})
