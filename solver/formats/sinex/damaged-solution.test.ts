import fc from 'fast-check'
import { gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { InputError } from '../../support/errors.js'
import { expectNear, refusal } from '../../testing/problems.js'
import { matrixBlock, parameterBlock, sinexText } from '../../testing/sinex-text.js'
import {
  constrained,
  covariance,
  estimate,
  expectTruth,
  map,
  normalEquations,
  plain,
  read,
  rows,
  sites,
  weight,
  x,
} from '../../testing/sinex-forms.js'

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

test('a whole file is never called cut off', async () => {
  expectTruth(read(plain.replace('-SOLUTION/ESTIMATE\n', '')), [/1 block is read up to the next label/])
  const only = (type: string) => sinexText(sites, parameterBlock('ESTIMATE', [[type, 'P000']], [0.001]))
  expect(await refusal(() => read(only('A1COSX')))).toMatch(/seasonal models are not used/)
  for (const type of ['A1COSX', 'XPO']) expect(await refusal(() => read(only(type)))).not.toMatch(/cut/)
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
