import { readdirSync, readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { toGeocentric } from '../geodesy/ellipsoid.js'
import { LocalFrame } from '../geodesy/local-frame.js'
import { minus } from '../geodesy/vector.js'
import { expectNear } from '../testing/problems.js'
import { hasShared, shared } from '../testing/shared.js'
import { readField } from './read-field.js'
import { readSolution } from './read-solution.js'

const bytesOf = (path: string) => readFileSync(shared('real-hard', path))
/** The expected values are taken from the text of each file, by its columns. */
const rowsOf = (path: string, isRow: RegExp) =>
  bytesOf(path)
    .toString()
    .split('\n')
    .filter((line) => isRow.test(line))
    .map((line) => line.trim().split(/[\s,]+/))

describe.skipIf(!hasShared)('the harder public files in ../shared', () => {
  test.each<any>([
    ['alps-gps-velocity.csv', /^\w{4},/, 0, [4, 5, 6, 10, 11, 12], 0.001, undefined],
    ['cwu.fanet_igs14.vel', / \d{14} /, 0, [-10, -11, -9, -7, -8, -6], 1, 'IGS14'],
    ['greece/briole_2021.vel', /^\d/, 12, [2, 3, 9, 6, 7, 11], 0.001, undefined],
    ['tien-shan/vel_big.org', /^ +\d(?!.*\*\*)/, 12, [2, 3, 9, 6, 7, 11], 0.001, undefined],
  ])('%s gives every row that has numbers', (path, isRow, name, columns, unit, frame) => {
    const field = readField(path, bytesOf(path))
    const line = (code, values) => `${code.slice(0, 4).toUpperCase()} ${values.map((value) => (value + 1).toFixed(8))}`
    const found = field.velocities.map(({ code, enu, covarianceEnu: c }) =>
      line(code, [...enu, ...[c[0], c[4], c[8]].map(Math.sqrt)]),
    )
    const printed = rowsOf(path, isRow).map((row) =>
      line(
        row[name],
        columns.map((column) => unit * Number(row.at(column))),
      ),
    )
    const warnings = path.endsWith('.org') ? [expect.stringMatching(/^1 row is left out.*line 235/)] : []
    expect([field.frame, field.warnings]).toEqual([frame, warnings])
    expect(found.sort()).toEqual(printed.sort())
  })

  test("EarthScope's CSV counts from the reference position less the offset of its header", () => {
    const path = 'P157.cwu.igs14.csv'
    const { points, frame, warnings } = readSolution(path, bytesOf(path))
    const rows = rowsOf(path, /^\d{4}-/)
    const [north, east, up] = rowsOf(path, /^Offset/)[0]
      .map(Number)
      .filter(Number.isFinite)
    const [latitude, longitude, height] = rowsOf(path, /^Reference pos/)[0]
      .map(Number)
      .filter(Number.isFinite)
    const origin = toGeocentric({ latitude, longitude, height })
    const last = rows.at(-1)!.map(Number)
    expect([points.length, frame, warnings]).toEqual([rows.length, 'IGS14', []])
    const expected = [last[2] - east, last[1] - north, last[3] - up].map((mm) => mm / 1000)
    expectNear(new LocalFrame(origin).toEnu(minus(points.at(-1)!.position, origin)), expected, 1e-8)
  })

  test('the pos files of the Tien Shan give every row', () => {
    for (const name of readdirSync(shared('real-hard', 'tien-shan')).filter((file) => file.endsWith('.pos'))) {
      const { points, frame, warnings } = readSolution(name, bytesOf(`tien-shan/${name}`))
      const printed = rowsOf(`tien-shan/${name}`, /^ \d{8} /).map((row) => row.slice(3, 6).map(Number))
      expect([frame, warnings, points.map(({ position }) => position)]).toEqual(['IGS14', [], printed])
    }
  })
})
