import fc from 'fast-check'
import { gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { InputError } from '../../support/errors.js'
import { observer } from '../../simulate/observe.js'
import { inverse, squareOf } from '../../testing/explicit-solution.js'
import { expectNear, refusal, smallNetwork } from '../../testing/problems.js'
import { block, matrixBlock, parameterBlock, sinexText } from '../../testing/sinex-text.js'
import { readSolution } from '../read-solution.js'
import { sinexEpoch } from './write.js'

const network = smallNetwork({ permanentSites: 4, gaps: 0 })
const truth = observer(network)(network.sessions[0])
const sites = truth.points.map(({ site }) => site)
const rows = sites.flatMap((site) => ['STAX', 'STAY', 'STAZ'].map((type) => [type, site]))
const x = truth.points.flatMap(({ position }) => position)
const x0 = x.map((value) => Math.round(value * 10) / 10)
const covariance = squareOf(truth.covariance)
const weight = inverse(covariance)

const map = (matrix, change) => matrix.map((row, i) => row.map((value, j) => change(value, i, j)))
const apply = (matrix, vector) => matrix.map((row) => row.reduce((sum, value, j) => sum + value * vector[j], 0))
const offsets = x.map((value, i) => value - x0[i])
const correlationsOf = (c) =>
  map(c, (value, i, j) => (i === j ? Math.sqrt(value) : c[i][i] && c[j][j] && value / Math.sqrt(c[i][i] * c[j][j])))
const estimate = parameterBlock('ESTIMATE', rows, x)
const plain = sinexText(sites, estimate, matrixBlock('MATRIX_ESTIMATE L COVA', covariance))
const read = (content: string | Buffer, options?) => readSolution('day.snx', Buffer.from(content), options)

function expectTruth(solution, warnings: RegExp[] = []) {
  expectNear(
    solution.points.flatMap(({ position }) => position),
    x,
    1e-7,
  )
  expectNear(solution.covariance.values, truth.covariance.values, 1e-15)
  expect(solution.points[1]).toMatchObject({ site: 'P001', epoch: Date.UTC(2004, 6, 1, 12) })
  expect(solution.warnings).toEqual(warnings.map((pattern) => expect.stringMatching(pattern)))
}

const statistics = (values: Record<string, number>) =>
  block(
    'SOLUTION/STATISTICS',
    Object.entries(values).map(([name, value]) => ` ${name.padEnd(30)} ${value}`),
  )

const normalEquations = (normal, more = '') =>
  sinexText(
    sites,
    more,
    parameterBlock('APRIORI', rows, x0),
    parameterBlock('NORMAL_EQUATION_VECTOR', rows, apply(normal, offsets)),
    matrixBlock('NORMAL_EQUATION_MATRIX U', normal),
  )

/** The solution under constraints of these sigmas (0 for none), with the a priori matrix in some form. */
function constrained(sigmas: number[], form = 'L COVA', free = weight, claimed = sigmas) {
  const c = inverse(map(free, (value, i, j) => value + (i === j && sigmas[i] ? sigmas[i] ** -2 : 0)))
  const values = apply(c, apply(free, offsets)).map((value, i) => value + x0[i])
  const power = { COVA: 2, CORR: 1, INFO: -2 }[form.slice(2)]
  const apriori = map(free, (_, i, j) => (i === j && claimed[i] ? claimed[i] ** power : 0))
  return sinexText(
    sites,
    parameterBlock('ESTIMATE', rows, values),
    parameterBlock('APRIORI', rows, x0),
    matrixBlock('MATRIX_ESTIMATE L COVA', c),
    matrixBlock(`MATRIX_APRIORI ${form}`, apriori),
  )
}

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

describe('a position that cannot be used is left out, and the others keep their covariance:', () => {
  const kept = [...x.keys()].filter((i) => i < 3 || i > 5)
  const withSigmas = parameterBlock(
    'ESTIMATE',
    rows,
    x,
    covariance.map((row, i) => Math.sqrt(row[i])),
  )
  const fixed = map(covariance, (value, i, j) => (kept.includes(i) && kept.includes(j) ? value : 0))
  test.each<[string, string, RegExp]>([
    ['stars', plain.replace(/( 5 STAY.* 2 ).{21}/, `$1${'*'.repeat(21)}`), /not a number: line \d+ \(STAY of P001\)/],
    [
      'zeros',
      plain.replace(/(STA. +P001.* 2 ).{21}/g, '$1 0.00000000000000E+00'),
      /Earth's surface: line \d+ \(P001\)/,
    ],
    ['a lost coordinate', plain.replace(estimate, withSigmas).replace(/ +5 STAY.*\n/, ''), /P001 has no STAY/],
    ['a day that does not exist', plain.replace(/(STA. +P001.{9})04:183/g, '$103:366'), /an epoch is not a day/],
    ['another unit', plain.replace(/(STAX +P001.*)m {4}2/, '$1mm   2'), /P001 has the unit "mm"/],
    ['no variance', sinexText(sites, estimate, matrixBlock('MATRIX_ESTIMATE L COVA', fixed)), /no positive variance/],
  ])('%s', (_, text, warning) => {
    const solution = read(text)
    expect(solution.points.map(({ site }) => site)).toEqual(['P000', 'P002', 'P003'])
    expectNear(
      solution.covariance.values,
      kept.flatMap((i) => kept.map((j) => covariance[i][j])),
      1e-15,
    )
    expect(solution.warnings![0]).toMatch(/^1 row is left out/)
    expect(solution.warnings![0]).toMatch(warning)
  })

  test('a negative STD_DEV without a matrix, and a site that normal equations do not observe', () => {
    const sigmas = x.map((_, i) => (i === 4 ? -0.001 : 0.001))
    const unobserved = map(weight, (value, i, j) => (kept.includes(i) && kept.includes(j) ? value : 0))
    for (const text of [sinexText(sites, parameterBlock('ESTIMATE', rows, x, sigmas)), normalEquations(unobserved)]) {
      const { points, warnings } = read(text)
      expectNear(
        points.flatMap(({ position }) => position),
        kept.map((i) => x[i]),
        1e-7,
      )
      expect(warnings!.join()).toMatch(/1 row is left out, because a coordinate has no positive variance/)
    }
  })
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

test('a whole file is never called cut off', async () => {
  expectTruth(read(plain.replace('-SOLUTION/ESTIMATE\n', '')), [/1 block is read up to the next label/])
  const only = (type: string) => sinexText(sites, parameterBlock('ESTIMATE', [[type, 'P000']], [0.001]))
  expect(await refusal(() => read(only('A1COSX')))).toMatch(/seasonal models are not used/)
  for (const type of ['A1COSX', 'XPO']) expect(await refusal(() => read(only(type)))).not.toMatch(/cut/)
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

describe('a damaged file is refused with its line', () => {
  const lineOf = (text: string) => plain.slice(0, plain.indexOf(text)).split('\n').length
  const matrixLine = plain.split('\n')[lineOf('     5     4') - 1]
  test.each<[string, string | Buffer, string | RegExp]>([
    [
      'cut off in the matrix',
      plain.slice(0, -300),
      `line ${lineOf('+SOLUTION/MATRIX')}: The block "SOLUTION/MATRIX_ESTIMATE" is never closed: the file is cut off`,
    ],
    ['cut off and gzipped', gzipSync(plain).subarray(0, 500), 'The gzip data are cut off'],
    [
      'cut off between the normal equations',
      normalEquations(weight).replace(/\+SOLUTION\/NORMAL_EQUATION_MATRIX[^]*/, ''),
      'have no matrix',
    ],
    ['a letter in the matrix', plain.replace(matrixLine, matrixLine.replace('E', 'x')), `line ${lineOf(matrixLine)}: `],
    ['NaN in the matrix', plain.replace(matrixLine, '     5     4  NaN'), `line ${lineOf(matrixLine)}: `],
    ['a lost column number', plain.replace(matrixLine, '     5  1.5E-06'), `line ${lineOf(matrixLine)}: `],
    ['an index beyond the parameters', plain.replace('     5     4', '    55     4'), /line \d+: .*parameter 55/],
    [
      'a lost block label',
      plain.replace(/\+SOLUTION\/MATRIX.*\n/, ''),
      `line ${lineOf('+SOLUTION/MATRIX')}: This data line stands outside`,
    ],
    ['an unknown matrix type', plain.replace('L COVA', 'L SRIF'), /SRIF.*COVA, CORR or INFO/],
    ['all in millimetres', plain.replaceAll('m    2', 'mm   2'), /P000 has the unit "mm"[^]*P003 has the unit "mm"/],
    [
      'two bad lines in the matrix',
      plain.replace('     5     4 ', '     5     4 x').replace('     8     4 ', '     8     4 x'),
      new RegExp(`line ${lineOf(matrixLine)}: [^]*line ${lineOf('     8     4')}: `),
    ],
    ['two files joined', plain + plain, 'A second SINEX file starts here'],
    [
      'an indefinite normal matrix',
      normalEquations(map(weight, (value, i, j) => (i + j === 1 ? 1e9 : value))),
      'not positive definite',
    ],
    ['a web page', '<html>Not found</html>', 'is a web page'],
    ['nothing', '', 'The file is empty'],
  ])('%s', async (_, content, expected) => {
    const message = await refusal(() => read(content))
    expect(message).toMatch(/^day\.snx/)
    expect(message).toMatch(expected)
  })

  test('wherever it is cut, or else it reads with a warning', () => {
    for (let length = 0; length < plain.length - 1; length += 7) {
      let outcome
      try {
        outcome = read(plain.slice(0, length)).warnings!.join()
      } catch (error) {
        outcome = error instanceof InputError ? 'cut off' : error
      }
      expect(outcome, `at ${length}`).toMatch(/cut off/)
    }
  })

  test('or reads as finite numbers, whichever bytes are changed', () => {
    const samples = [plain, normalEquations(weight), constrained(rows.map(() => 0.01))].map((text) => Buffer.from(text))
    const change = fc.tuple(fc.noBias(fc.nat()), fc.constantFrom(...Buffer.from(' \n-+.09EX*\0')))
    fc.assert(
      fc.property(fc.constantFrom(...samples), fc.array(change, { minLength: 1, maxLength: 3 }), (sample, changes) => {
        const bytes = Buffer.from(sample)
        for (const [at, byte] of changes) bytes[at % bytes.length] = byte
        try {
          const { points, covariance } = read(bytes)
          return [...covariance.values, ...points.flatMap(({ position, epoch }) => [epoch, ...position])].every(
            Number.isFinite,
          )
        } catch (error) {
          return error instanceof InputError && error.faults[0].file === 'day.snx'
        }
      }),
      { seed: 1, numRuns: 3000 },
    )
  })
})
