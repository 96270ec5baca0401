import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { adjust } from '../../adjust/adjust.js'
import { LocalFrame } from '../../geodesy/local-frame.js'
import { expectNear, refusal } from '../../testing/problems.js'
import { hasShared, shared } from '../../testing/shared.js'
import { readReference } from '../read-reference.js'
import { readSolution } from '../read-solution.js'

const row = (name: string, values: number[], tail = 'A') =>
  `  1  ${name.padEnd(16)}${values.map((value) => value.toFixed(5).padStart(15)).join('')}    ${tail}\n`
const at = (i: number, dx = 0) => [4045073 + dx, 1252159 + 10 * i, 4754129]
const crd = (rows: string[], year = 2012, datum = 'IGS20') =>
  Buffer.from(
    `Invented\n-----\nLOCAL GEODETIC DATUM: ${datum}     EPOCH: ${year}-07-01 12:00:00\n\nNUM  STATION NAME    X (M)   Y (M)   Z (M)  FLAG\n\n${rows.join('')}`,
  )
const vel = (rows: string[]) => ({
  companions: [
    {
      name: 'a.VEL',
      bytes: Buffer.from(`NUM  STATION NAME    VX (M/Y)  VY (M/Y)  VZ (M/Y)  FLAG  PLATE\n\n${rows.join('')}`),
    },
  ],
})
const sitesOf = (records) => records.map(({ site }) => site)

test('rows without a flag are a priori values, in either file', () => {
  const positions = crd([
    row('QAA1', at(1)),
    row('QAA2', at(2), ''),
    row('QAA3', at(3), 'W'),
    row('QAA4', at(4), 'IGS20'),
  ])
  const velocities = vel(
    ['A    EURA', '     EURA', 'W    EURA', '     EURA'].map((tail, i) => row(`QAA${i + 1}`, [0.01, 0.02, 0.03], tail)),
  )
  const { segments, warnings } = readReference('a', positions, velocities)
  expect(sitesOf(segments)).toEqual(['QAA1', 'QAA3'])
  expect(warnings).toEqual([
    expect.stringMatching(/a priori.*line 8 \(QAA2\)/),
    expect.stringMatching(/a priori.*line 10 \(QAA4\)/),
  ])
  expect(sitesOf(readSolution('a', positions).points)).toEqual(['QAA1', 'QAA3', 'QAA4'])
})

test('a file without any flag is used whole, and says so', () => {
  const { segments, warnings } = readReference('a', crd([row('QAA1', at(1), '')]))
  expect([segments.length, warnings![0]]).toEqual([1, expect.stringMatching(/No row has a flag/)])
})

test('names that start alike stay apart', () => {
  const names = [
    'HILL NORTH',
    'HILL SOUTH',
    'RIVERSIDE WEIR 1',
    'RIVERSIDE WEIR 2',
    'PT 1.2',
    'QAA1 99001M001',
    'QAA2 QAA2',
    'QAA3 Ridge',
  ]
  const file = crd(names.map((name, i) => row(name, at(i))))
  const whole = [...names.slice(0, 5), 'QAA1', 'QAA2']
  expect(sitesOf(readSolution('a', file).points)).toEqual([...whole, 'QAA3 RIDGE'])
  expect(sitesOf(readReference('a', file).segments)).toEqual([...whole, 'QAA3'])
})

test('a row of stars or zeros is left out', () => {
  const rows = [
    row('QAA1', at(1)),
    row('QAA2', at(2)).replace('4045073.00000', '*************'),
    row('QAA3', [0, 0, 0]),
    row('QAA4', at(4)),
  ]
  const { points, warnings } = readSolution('a', crd(rows), { sigmaMm: { horizontal: 1, vertical: 3 } })
  expect(sitesOf(points)).toEqual(['QAA1', 'QAA4'])
  expect(warnings).toEqual([expect.stringMatching(/not a number: line 8/), expect.stringMatching(/surface: line 9/)])
})

test('a campaign has the sigmas that the user states, or assumed ones with a warning', () => {
  for (const [sigmaMm, enu, warnings] of [
    [{ horizontal: 1, vertical: 4 }, [1, 1, 16], 0],
    [undefined, [4, 4, 36], 1],
  ] as any) {
    const solution = readSolution('a', crd([row('QAA1', at(1))]), { sigmaMm })
    const local = new LocalFrame(solution.points[0].position).covarianceToEnu(solution.covariance.values)
    expectNear(
      [local[0], local[4], local[8]],
      enu.map((square) => square * 1e-6),
      1e-15,
    )
    expect(solution.warnings).toHaveLength(warnings)
  }
})

const campaigns = (datum: string, settings = {}) =>
  adjust({
    inputs: [2012, 2016, 2020].map((year) => ({
      kind: 'campaign' as const,
      helmert: '',
      read: () => readSolution(`${year}.CRD`, crd([row('QAA1', at(1, 0.02 * (year - 2012)))], year, datum)),
    })),
    settings,
  })

test('campaigns give velocities, each from the epoch and in the frame of its title', async () => {
  const { sites, frame } = (await campaigns('IGS20')).result
  expectNear(sites[0].velocity!, [0.02, 0, 0], 1e-7)
  expect(frame).toBe('IGS20')
})

test('campaigns in a frame that cannot be transformed keep its name, or are all refused at once', async () => {
  expect((await campaigns('ETRS89')).result.frame).toBe('ETRS89')
  expect(await refusal(() => campaigns('ETRS89', { frame: 'ITRF2020' }))).toMatch(
    /2012.CRD: It is in the frame "ETRS89"[^]*2020.CRD/,
  )
})

test.skipIf(!hasShared)('of a real pair of files in ../shared, just the flagged rows are used', () => {
  const [positions, velocities] = ['CRD', 'VEL'].map((type) => readFileSync(shared(`real-hard/FMC_IGB_W7.${type}`)))
  const flagged = (bytes: Buffer) =>
    bytes
      .toString()
      .split('\n')
      .slice(6)
      .filter((line) => /^[AW]$/.test(line[70] ?? ''))
      .map((line) => line.slice(21, 66).trim().split(/ +/).map(Number))
  const { segments, frame } = readReference('a', positions, { companions: [{ name: 'b', bytes: velocities }] })
  expect([segments.length, frame]).toEqual([297, 'IGb08'])
  expect(segments.map(({ position }) => position)).toEqual(flagged(positions))
  expect(segments.map(({ velocity }) => velocity)).toEqual(flagged(velocities))
})
