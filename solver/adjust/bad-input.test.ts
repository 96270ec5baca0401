import { describe, expect, test } from 'vitest'
import { DAY_MS } from '../geodesy/time.js'
import { minus, plus } from '../geodesy/vector.js'
import { diagonalBlocks, selectPoints } from '../linalg/blocks.js'
import { caseOf, estimatesOf, expectSameResult, refusal, siteOf, smallNetwork, solve } from '../testing/problems.js'

const fresh = (options = {}) => caseOf(smallNetwork({ gaps: 0, ...options }))
const refused = (problem) => refusal(() => solve(problem))
const campaigns = (problem) => problem.inputs.filter(({ kind }) => kind === 'campaign')
const pointOf = ({ solution }, code: string) => solution.points.find(({ site }) => site === code)

function keepOnly({ solution }, codes: string[]) {
  const kept = solution.points.flatMap(({ site }, p) => (codes.includes(site) ? p : []))
  solution.covariance = selectPoints(solution.covariance, kept)
  solution.points = kept.map((p) => solution.points[p])
}

test('covariances that are not positive definite are all named at once, with the site', async () => {
  const problem = fresh()
  const [a, b] = [problem.inputs[3].solution, problem.inputs[8].solution]
  a.covariance.values[7 * 22] *= -1
  b.covariance.values[3] = b.covariance.values[3 * 21] = 1
  const lines = (await refused(problem)).split('\n')
  expect(lines[0]).toContain(`${a.name}: The covariance is not positive definite at P002`)
  expect(lines[1]).toContain(`${b.name}: The covariance is not positive definite at P001`)
})

describe('a campaign', () => {
  test('with two ties and a site of its own has too few in common', async () => {
    const problem = fresh()
    const [campaign] = campaigns(problem)
    keepOnly(campaign, ['P000', 'P001', 'E000'])
    pointOf(campaign, 'E000').site = 'NEW1'
    expect(await refused(problem)).toMatch(
      /^campaigns\/campaign1.*too few sites in common.*2 sites \(P000, P001\).*needs 3.*"helmert"/,
    )
    campaign.helmert = 'T'
    expect(siteOf((await solve(problem)).result, 'NEW1').velocity).toBeNull()
  })

  test('with fewer sites than its transformation needs is refused, while such a permanent day is left out', async () => {
    const problem = fresh()
    keepOnly(problem.inputs[4], ['P000', 'P001'])
    const { result } = await solve(problem)
    expect(result.warnings).toEqual([expect.stringContaining(`${problem.inputs[4].solution.name}: Left out`)])
    keepOnly(campaigns(problem)[1], ['P000', 'P001'])
    expect(await refused(problem)).toMatch(/^campaigns\/campaign2.*too few sites/)
  })

  test('tied only through sites whose velocities it alone determines is named', async () => {
    const problem = fresh({ campaigns: 2, epochSites: 4 })
    keepOnly(campaigns(problem)[1], ['P000', 'E000', 'E001', 'E002', 'E003'])
    expect(await refused(problem)).toMatch(
      /velocity of E000, E001, E002, E003: the transformation of campaigns\/campaign2\S+ absorbs them.*tie sites/,
    )
  })
})

describe('the datum', () => {
  test('with two sites has too few', async () => {
    const problem = fresh()
    problem.settings.datum.sites = ['P000', 'P001']
    expect(await refused(problem)).toMatch(/reference.ssc: There are too few datum sites \(P000, P001\).*needs 3/)
    problem.settings.datum = { method: 'reference-velocities', sites: ['P000', 'P001'] }
    expect(await refused(problem)).toMatch(/too few datum sites/)
  })

  test('with sites on a line is refused', async () => {
    const network = smallNetwork()
    const [a, b, c] = network.sites
    c.position = plus(a.position, minus(b.position, a.position), 0.4)
    expect(await refused(caseOf(network))).toMatch(/datum sites P000, P001, P002 are collinear/)
  })

  test('with a site that the reference lacks, or has elsewhere, is refused', async () => {
    const problem = fresh()
    problem.settings.datum.sites = ['P000', 'P001', 'P002', 'P006']
    expect(await refused(problem)).toMatch(/P006 is not in the reference/)
    delete problem.settings.datum.sites
    problem.reference.segments[1].position = plus(problem.reference.segments[1].position, [80, 0, 0])
    expect(await refused(problem)).toMatch(/P001 is 80.0 m from its place in the data/)
  })

  test('must exist, and must cover the transformations', async () => {
    const problem = fresh()
    problem.settings.datum.parameters = 'T'
    expect(await refused(problem)).toMatch(/Set the datum's "parameters" to "TRS"/)
    problem.settings.datum = { method: 'none' }
    expect(await refused(problem)).toMatch(/Nothing defines the frame/)
    problem.inputs[0].helmert = ''
    expect(await refused(problem)).toMatch(/The datum is incomplete.*velocity/)
    expect(await refused({ ...fresh(), reference: undefined })).toMatch(/has no reference/)
  })

  test('needs velocities in the reference', async () => {
    const problem = fresh()
    for (const segment of problem.reference.segments) segment.velocity = null
    expect(await refused(problem)).toMatch(/P000, P001, P002 cannot serve without a velocity/)
  })

  test('warns of a site that disagrees with the reference', async () => {
    const problem = fresh({ permanentSites: 16 })
    problem.reference.segments[5].velocity = plus(problem.reference.segments[5].velocity, [0, 0.012, 0])
    expect((await solve(problem)).result.warnings.filter((text) => /reference/.test(text))).toEqual([
      expect.stringMatching(/^P005: Differs from the reference/),
    ])
  })
})

test('a disconnected network is named by its files and sites', async () => {
  const problem = fresh()
  for (const { solution } of campaigns(problem))
    for (const point of solution.points) point.site = `X${point.site.slice(0, 1)}${point.site.slice(2)}`
  problem.inputs.forEach((input) => input.kind === 'campaign' && keepOnly(input, ['XP00', 'XP01', 'XP02', 'XE00']))
  expect(await refused(problem)).toMatch(
    /disconnected: campaigns\/campaign1.*XE00, XP00, XP01, XP02, has no site in common/,
  )
})

describe('the same solution twice', () => {
  test('is refused under another name and in another order', async () => {
    const problem = fresh()
    const copy = structuredClone(problem.inputs[2])
    copy.solution.name = 'zz-copy.snx'
    copy.solution.points.reverse()
    copy.solution.covariance = selectPoints(copy.solution.covariance, [6, 5, 4, 3, 2, 1, 0])
    problem.inputs.push(copy)
    expect(await refused(problem)).toContain(
      `zz-copy.snx: This is the same solution twice: its sites, epochs and coordinates are those of ${problem.inputs[2].solution.name}`,
    )
    copy.solution.points[0].position[0] += 0.001
    expect((await solve(problem)).result.warnings).toEqual([expect.stringMatching(/zz-copy.snx: .*reprocessing/)])
  })

  test('is refused where two series share days', async () => {
    const { inputs } = fresh({ campaigns: 0, epochSites: 0 })
    const series = (name: string, rows) => ({
      kind: 'permanent',
      solution: {
        name,
        layout: 'series',
        points: rows.map(({ solution }) => solution.points[0]),
        covariance: {
          form: 'blocks',
          values: Float64Array.from(
            rows.flatMap(({ solution }) => [...diagonalBlocks(solution.covariance).subarray(0, 9)]),
          ),
        },
      },
    })
    expect(await refused({ inputs: [series('a', inputs.slice(0, 20)), series('b', inputs.slice(19))] })).toMatch(
      /^b: .*twice: P000 on .* is also in a/,
    )
    expect(
      (await solve({ inputs: [series('a', inputs.slice(0, 20)), series('b', inputs.slice(20))] })).result.sites[0]
        .points,
    ).toBe(inputs.length)
    expect(await refused({ inputs: [{ ...series('a', inputs), helmert: 'T' }] })).toMatch(/^a: .*Set "helmert" to ""/)
  })
})

describe('one code', () => {
  test.each([8, 50_000])('at two places %i m apart is refused until one is renamed', async (metres) => {
    const problem = fresh()
    const campaign = campaigns(problem)[2]
    pointOf(campaign, 'E001').position[1] += metres
    expect(await refused(problem)).toMatch(
      /E001 is at two places .* campaigns\/campaign2.* campaigns\/campaign3.*"rename": \{ "E001"/,
    )
    campaign.rename = { e001: 'E901' }
    const { result } = await solve(problem)
    expect([siteOf(result, 'E001').points, siteOf(result, 'E901').points]).toEqual([2, 1])
  })

  test('may move by metres across a declared step', async () => {
    const problem = fresh({ jumps: 0 })
    const epoch = problem.inputs[20].solution.points[0].epoch - DAY_MS
    for (const input of problem.inputs)
      if (pointOf(input, 'P005').epoch > epoch) pointOf(input, 'P005').position[2] += 5
    expect(await refused(problem)).toMatch(/P005 is at two places 5.0 m apart/)
    problem.events = [{ site: 'P005', kind: 'step', epoch }]
    expect(siteOf((await solve(problem)).result, 'P005').events[0].amplitude[2]).toBeCloseTo(5, 2)
  })

  test('at two places a metre apart draws a warning', async () => {
    const problem = fresh()
    pointOf(problem.inputs[9], 'P004').position[1] += 1
    expect((await solve(problem)).result.warnings.join()).toMatch(
      new RegExp(`P004 \\([^)]*${problem.inputs[9].solution.name}\\).*two sites with one code`),
    )
  })

  test('with two point codes is refused until the user says what they are', async () => {
    const problem = fresh()
    const { result } = await solve(problem)
    const campaign = campaigns(problem)[1]
    pointOf(campaign, 'E000').pointCode = 'B'
    expect(await refused(problem)).toMatch(/E000 is point A in .* and point B in campaigns\/campaign2.*"E000 B"/)
    campaign.rename = { 'E000 B': 'E000' }
    expectSameResult((await solve(problem)).result, estimatesOf(result))
  })

  test('with two DOMES numbers draws a warning at one place, and is refused at two', async () => {
    const problem = fresh()
    campaigns(problem).forEach((campaign, i) => (pointOf(campaign, 'E000').domes = i < 2 ? '11111M001' : '11111M002'))
    expect((await solve(problem)).result.warnings).toEqual([expect.stringMatching(/^E000: Has several DOMES numbers/)])
    pointOf(campaigns(problem)[2], 'E000').position[0] += 0.8
    expect(await refused(problem)).toMatch(/E000 is 11111M001 in .* and 11111M002 in/)
  })

  test('is the same in lower case and with nine characters', async () => {
    const problem = fresh()
    const { result } = await solve(problem)
    pointOf(problem.inputs[1], 'P003').site = 'p003'
    pointOf(problem.inputs[2], 'P003').site = 'P00300SVK'
    expect((await solve(problem)).result).toEqual(result)
  })
})

test('names that match nothing are reported', async () => {
  const problem = fresh()
  problem.settings.excludeSites = ['E000', 'NOPE']
  problem.inputs[0].rename = { GONE: 'HERE' }
  const { result } = await solve(problem)
  expect(siteOf(result, 'E000')).toBeUndefined()
  expect(result.warnings.map((warning) => warning.split(':')[0])).toEqual(['NOPE', 'GONE'])
  problem.settings.sites = ['NOPE']
  expect(await refused(problem)).toMatch(/No solution is left to adjust/)
})

test('records that a program builds wrongly are refused', async () => {
  const problem = fresh()
  problem.inputs[0].solution.points[0].position[0] = NaN
  problem.inputs[1].solution.points.pop()
  expect(await refused(problem)).toMatch(/is not a number.*\n.*do not fit 6 points/)
  expect(await refused({ ...fresh(), events: [{ site: 'P000', kind: 'log', epoch: 0 }] })).toMatch(/log event of P000/)
})
