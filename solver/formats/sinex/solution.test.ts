import fc from 'fast-check'
import { gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { inverse } from '../../testing/explicit-solution.js'
import { expectNear, refusal } from '../../testing/problems.js'
import { block, matrixBlock, parameterBlock, sinexText } from '../../testing/sinex-text.js'
import { sinexEpoch } from './write.js'
import {
  apply,
  constrained,
  correlationsOf,
  covariance,
  estimate,
  expectTruth,
  map,
  normalEquations,
  offsets,
  plain,
  read,
  rows,
  sites,
  statistics,
  weight,
  x,
  x0,
} from '../../testing/sinex-forms.js'

describe('every form gives the same solution', () => {
  const forms = { COVA: covariance, CORR: correlationsOf(covariance), INFO: weight }
  test.each(['L', 'U'].flatMap((triangle) => Object.keys(forms).map((form) => [triangle, form])))(
    '%s %s',
    (triangle, form) => {
      expectTruth(read(sinexText(sites, estimate, matrixBlock(`MATRIX_ESTIMATE ${triangle} ${form}`, forms[form]))))
    },
  )

  test.each(['L COVA', 'U CORR', 'L INFO'])('constraints on some sites, as %s', (form) => {
    expectTruth(
      read(
        constrained(
          rows.map((_, i) => (i < 6 ? 0.002 : 0)),
          form,
        ),
      ),
    )
  })

  test('normal equations with a stated variance factor', () => {
    expectTruth(
      read(
        normalEquations(
          map(weight, (value) => 2.5 * value),
          statistics({ 'VARIANCE FACTOR': 2.5 }),
        ),
      ),
    )
  })

  test('normal equations whose variance factor follows from their statistics', () => {
    const normal = map(weight, (value) => 1.3e-6 * value)
    const explained = apply(normal, offsets).reduce((sum, value, i) => sum + value * offsets[i], 0)
    const squares = { 'WEIGHTED SQUARE SUM OF O-C': explained + 1.3e-6 * 40_000 }
    expectTruth(read(normalEquations(normal, statistics({ ...squares, 'NUMBER OF DEGREES OF FREEDOM': 40_000 }))))
    expectTruth(
      read(
        normalEquations(
          normal,
          statistics({ ...squares, 'NUMBER OF OBSERVATIONS': 40_500, 'NUMBER OF UNKNOWNS': 500 }),
        ),
      ),
    )
    expectTruth(read(normalEquations(weight)), [/no variance factor/])
  })

  test.each(['COVA', 'INFO'])('other parameters are marginalised from %s', (form) => {
    // The first parameter is the sum of two coordinates and some noise of its own.
    const link = covariance[0].map((value, j) => value + covariance[4][j])
    const joint = [[link[0] + link[4] + 1e-6, ...link], ...covariance.map((row, i) => [link[i], ...row])]
    const listed = parameterBlock('ESTIMATE', [['XPO', '----'], ...rows], [0.1, ...x])
    expectTruth(
      read(
        sinexText(sites, listed, matrixBlock(`MATRIX_ESTIMATE L ${form}`, form === 'COVA' ? joint : inverse(joint))),
      ),
    )
  })

  test.each<[string, (text: string) => string | Buffer]>([
    ['gzip', (text) => gzipSync(text)],
    ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
    ['a byte-order mark', (text) => `\uFEFF${text}`],
    ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['Latin-1', (text) => Buffer.from(text.replaceAll('Somewhere', 'Kötzting '), 'latin1')],
    ['D exponents', (text) => text.replace(/(\d)E([+-])/g, '$1D$2')],
    [
      'no digit before the point',
      (text) => text.replace(/(\d)\.(\d{14})E([+-]\d\d)/g, (_, a, b, power) => `.${a}${b}e${+power + 1}`),
    ],
    [
      'empty lines and comments',
      (text) => text.replace(/^( +[25] .*)$/gm, '\n* a remark\n- a remark with a dash\n  \n$1'),
    ],
    ['version 1.00', (text) => text.replace('2.02', '1.00')],
    ['blank point codes and no solution numbers', (text) => text.replaceAll('  A    1 ', '    ---- ')],
    ['SOLUTION/ESTIMATES', (text) => text.replace('+SOLUTION/ESTIMATE', '+SOLUTION/ESTIMATES')],
    ['lower case and nine characters', (text) => text.replaceAll('P001', 'p00100svk').replaceAll('P002', 'p002')],
    ['single blanks between the fields', (text) => text.replace(/(\S) +/g, '$1 ')],
  ])('%s', (_, change) => expectTruth(read(change(plain))))
})

test('an omitted element is zero, whether its line is short, missing or has a blank field', () => {
  const lines = [
    '     1     1  4.00000000000000E-06',
    `     2     1 ${' '.repeat(21)}  9.00000000000000E-06`,
    '     3     3  1.0E-06  0.0  0.0',
  ]
  const { covariance } = read(
    sinexText(
      ['P000'],
      parameterBlock('ESTIMATE', rows.slice(0, 3), x),
      block('SOLUTION/MATRIX_ESTIMATE L COVA', lines),
    ),
  )
  expect([...covariance.values]).toEqual([4e-6, 0, 0, 0, 9e-6, 0, 0, 0, 1e-6])
})

test('the matrix reader gives what Number gives, to within two units in the last place', () =>
  fc.assert(
    fc.property(
      fc.double({ min: 1e-60, max: 1e60, noNaN: true }),
      fc.boolean(),
      fc.nat(17),
      (size, negative, decimals) => {
        const text = (negative ? -size : size).toExponential(decimals)
        const matrix = block('SOLUTION/MATRIX_ESTIMATE L COVA', [
          '     1     1 1.0',
          `     2     1 ${text} 1.0`,
          '     3     3 1.0',
        ])
        const found = read(sinexText(['P000'], parameterBlock('ESTIMATE', rows.slice(0, 3), x), matrix)).covariance
          .values[1]
        expect(Math.abs(found / Number(text) - 1)).toBeLessThanOrEqual(2 * Number.EPSILON)
      },
    ),
    { seed: 1, numRuns: 500 },
  ))

describe('a rank defect', () => {
  const translations = rows.map((_, i) => [0, 1, 2].map((a) => (i % 3 === a ? 1 : 0)))
  const ph = weight.map((row) =>
    [0, 1, 2].map((a) => row.reduce((sum, value, j) => sum + value * translations[j][a], 0)),
  )
  const inner = inverse(
    [0, 1, 2].map((a) => [0, 1, 2].map((b) => ph.reduce((sum, row, i) => sum + translations[i][a] * row[b], 0))),
  )
  const singular = map(weight, (value, i, j) => value - apply([ph[i]], apply(inner, ph[j]))[0])

  test.each([
    ['normal equations', normalEquations(singular, statistics({ 'VARIANCE FACTOR': 1 }))],
    [
      'a solution held by one site',
      constrained(
        rows.map((_, i) => (i < 3 ? 1e-4 : 0)),
        'L COVA',
        singular,
      ),
    ],
  ])('of %s is found, and the shape of the network kept', (_, text) => {
    const { defect, points, warnings } = read(text)
    expect([defect!.length, warnings]).toEqual([3, []])
    for (const direction of defect!)
      expectNear(direction.subarray(3), direction.subarray(0, -3), 1e-7 * Math.hypot(...direction))
    const errors = points.flatMap(({ position }) => position).map((value, i) => value - x[i])
    expectNear(errors.slice(3), errors.slice(0, -3), 1e-6)
  })
})

describe('constraints stay, and that is said,', () => {
  const sigmas = (sigma: number) => rows.map((_, i) => (i < 3 ? sigma : 0))
  test.each([
    [
      'where the a priori matrix misdescribes them',
      constrained(sigmas(0.002), 'L COVA', weight, sigmas(0.0002)),
      /negative eigenvalues/,
    ],
    ['where they are too tight for the printed digits', constrained(sigmas(1e-7)), /too tight/],
    ['where there is no a priori matrix', plain.replaceAll('m    2', 'm    1'), /no SOLUTION\/MATRIX_APRIORI/],
  ])('%s', (_, text, reason) => {
    const [solution, delivered] = [read(text), read(text, { removeConstraints: false })]
    expect(solution).toEqual({ ...delivered, warnings: [expect.stringMatching(reason)] })
    expect(delivered.warnings).toEqual([])
  })
})

test('constraints of 0.01 mm come out, with a warning of the rounding that they leave', () => {
  const { points, warnings } = read(constrained(rows.map((_, i) => (i < 3 ? 1e-5 : 0))))
  expectNear(
    points.flatMap(({ position }) => position),
    x,
    1e-3,
  )
  expect(warnings).toEqual([expect.stringMatching(/rounding noise/)])
})

test('without a matrix, or with an empty one, STD_DEV gives the weights', () => {
  for (const matrix of ['', block('SOLUTION/MATRIX_ESTIMATE L COVA', ['*PARA1 PARA2'])]) {
    const { covariance, warnings } = read(
      sinexText(
        sites,
        parameterBlock(
          'ESTIMATE',
          rows,
          x,
          x.map((_, i) => (i + 1) / 1024),
        ),
        matrix,
      ),
    )
    expect(covariance.form).toBe('blocks')
    expect(covariance.values[9 + 4]).toBeCloseTo((5 / 1024) ** 2, 10)
    expect(warnings).toEqual([expect.stringMatching(/STD_DEV/)])
  }
})

test('missing SITE/ID, SOLUTION/EPOCHS and %ENDSNX are warnings', () => {
  expectTruth(read(plain.replace(/\+SITE\/ID[^]*-SOLUTION\/EPOCHS\n/, '').replace('%ENDSNX\n', '')), [
    /%ENDSNX/,
    /SITE\/ID/,
    /SOLUTION\/EPOCHS/,
  ])
})

test('each site is dated by its own epoch, with 51 to 99 in the twentieth century', () => {
  const text = plain
    .replace(/(P000 {2}A {4}1 )04:183:43200/g, '$199:365:86382')
    .replace(/(P002 {2}A {4}1 )04:183:43200/g, '$100:000:00000')
  expect(read(text).points.map(({ epoch }) => new Date(epoch).toISOString().slice(0, 19))).toEqual([
    '1999-12-31T23:59:42',
    '2004-07-01T12:00:00',
    '2004-07-01T11:59:45',
    '2004-07-01T12:00:00',
  ])
  expect(read(text).points[3]).toMatchObject({ pointCode: 'A', domes: '10003M001' })
})

test('constraints that only STD_DEV gives come out, for Bernese with its variance factor', () => {
  const sigmas = rows.map((_, i) => (i < 6 ? 0.002 : 0))
  const withSigmas = (stated: number[], more = '') =>
    constrained(sigmas)
      .replace(/\+SOLUTION\/APRIORI[^]*-SOLUTION\/APRIORI\n/, more + parameterBlock('APRIORI', rows, x0, stated))
      .replace(/\+SOLUTION\/MATRIX_APRIORI[^]*(?=%END)/, '')
  expectTruth(read(withSigmas(sigmas)))
  const bernese =
    block('FILE/REFERENCE', [' SOFTWARE           Bernese GNSS Software']) + statistics({ 'VARIANCE FACTOR': 4 })
  expectTruth(
    read(
      withSigmas(
        sigmas.map((sigma) => sigma / 2),
        bernese,
      ),
    ),
  )
  expect(read(withSigmas(sigmas.map((sigma) => sigma / 10))).warnings).toEqual([
    expect.stringMatching(/as delivered.*STD_DEV/),
  ])
})

test('a covariance of more states than are listed is read where its diagonal agrees with STD_DEV', async () => {
  const sigmas = covariance.map((row, i) => Math.sqrt(row[i]))
  const listing = (stated) =>
    sinexText(
      sites,
      parameterBlock('ESTIMATE', rows.slice(0, 3), x, stated),
      matrixBlock('MATRIX_ESTIMATE L COVA', covariance),
    )
  const solution = read(listing(sigmas))
  expectNear(
    solution.covariance.values,
    covariance.slice(0, 3).flatMap((row) => row.slice(0, 3)),
    1e-15,
  )
  expect(solution.warnings).toEqual([expect.stringMatching(/9 rows that no listed parameter has, passed over: 4, 5/)])
  expect(await refusal(() => read(listing([0.001, 0.1, 0.01])))).toMatch(/parameter 4, which is not listed/)
})

test('a frame is taken from FILE/REFERENCE', () => {
  expect(
    read(plain.replace('+SITE/ID', `${block('FILE/REFERENCE', [' REFERENCE FRAME    ITRF20'])}+SITE/ID`)).frame,
  ).toBe('ITRF20')
})

test('the writer refuses a year that would be read in another century', async () => {
  expect([1951, 2050].map((year) => sinexEpoch(Date.UTC(year, 0, 2)))).toEqual(['51:002:00000', '50:002:00000'])
  for (const year of [1950, 2060])
    expect(await refusal(() => sinexEpoch(Date.UTC(year, 0, 2)))).toMatch(`epoch in ${year}`)
})
