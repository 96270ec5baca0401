import fc from 'fast-check'
import { expect, test } from 'vitest'
import { block, matrixBlock, parameterBlock, sinexText } from '../../testing/sinex-text.js'
import { InputFile } from '../input-file.js'
import { Sinex } from './blocks.js'
import { readPlainPoints } from './plain-solution.js'
import { readAnySolution, readSinexSolution } from './solution.js'

const SITES = ['GOPE', 'GOPA', 'WTZR']
const PLACES = [3979316.1, 1050312.4, 4857067.1, 3979317.2, 1050313.5, 4857068.3, 4075580.5, 931853.8, 4801568.1]
const ROWS = SITES.flatMap((site) => ['STAX', 'STAY', 'STAZ'].map((type) => [type, site]))
const MATRIX = PLACES.map((_, i) => PLACES.map((_, j) => 1e-6 * (i === j ? 2 + i : 1 / (2 + i + j))))
const ESTIMATES = parameterBlock('ESTIMATE', ROWS, PLACES).replace(/e-(\d)$/gm, 'E-0$1')
const PLAIN = sinexText(SITES, ESTIMATES, matrixBlock('MATRIX_ESTIMATE L COVA', MATRIX))

const sinexOf = (text: string) => new Sinex(new InputFile('a.snx', Buffer.from(text)))

function expectSameOutcome(text: string) {
  const [short, general] = [readSinexSolution, readAnySolution].map((read) => {
    try {
      return read(sinexOf(text), {})
    } catch (error) {
      return (error as Error).message
    }
  })
  expect(short).toEqual(general)
}

test.each([
  ['as it is', PLAIN],
  ['with CRLF', PLAIN.replaceAll('\n', '\r\n')],
  ['with comments', PLAIN.replace(/^ {5}[15] STA/gm, '*INDEX TYPE__\n$&')],
  ['with an upper triangle', sinexText(SITES, ESTIMATES, matrixBlock('MATRIX_ESTIMATE U COVA', MATRIX))],
  ['with a site missing from SITE/ID', PLAIN.replace(/^ GOPA {2}A 1.*\n/m, '')],
  ['with an epoch for each site', PLAIN.replaceAll('WTZR  A    1 04:183:43200', 'WTZR  A    1 04:183:40000')],
])('a plain solution %s takes the short way, to the same bits', (_, text) => {
  expect(readPlainPoints(sinexOf(text))?.points.flatMap(({ position }) => position)).toEqual(PLACES)
  expectSameOutcome(text)
})

test.each([
  ['a constraint code', PLAIN.replace('m    2', 'm    1')],
  ['an a priori matrix', PLAIN.replace('%END', `${matrixBlock('MATRIX_APRIORI L COVA', MATRIX)}%END`)],
  ['a normal vector', PLAIN.replace('%END', `${block('SOLUTION/NORMAL_EQUATION_VECTOR', [])}%END`)],
  ['correlations', PLAIN.replaceAll('L COVA', 'L CORR')],
  ['a weight matrix', PLAIN.replaceAll('L COVA', 'L INFO')],
  ['no matrix', sinexText(SITES, ESTIMATES)],
  ['a site twice', PLAIN.replaceAll('GOPA', 'GOPE')],
  ['a site without a code', PLAIN.replaceAll('GOPA', '----')],
  ['open epochs', PLAIN.replaceAll('04:183:43200', '00:000:00000')],
  ['a day that its year lacks', PLAIN.replaceAll('04:183:43200', '04:367:43200')],
  ['a place off the Earth', PLAIN.replace('3.97931610000000E+06', '3.97931610000000E+07')],
  ['Y before X', PLAIN.replace('1 STAX', '1 STAY').replace('2 STAY', '2 STAX')],
  ['a last point without Z', PLAIN.replace(/^ {5}9 STAZ.*\n/m, '')],
  ['other numbers', PLAIN.replace('1 STAX', '2 STAX').replace('2 STAY', '1 STAY')],
])('a file with %s is left to the general reader', (_, text) => {
  expect([text === PLAIN, readPlainPoints(sinexOf(text))]).toEqual([false, null])
})

test('a damaged file has the same outcome either way', () => {
  const letters = fc.constantFrom(...' 0129.-+EXYé*:\n', '')
  fc.assert(
    fc.property(fc.nat(PLAIN.length), letters, (at, letter) =>
      expectSameOutcome(PLAIN.slice(0, at) + letter + PLAIN.slice(at + 1)),
    ),
    { seed: 1, numRuns: 10_000 },
  )
})

test('the matrix of a smaller solution may not refer to the parameters of a larger one read before it', () => {
  readSinexSolution(sinexOf(PLAIN))
  const smaller = sinexOf(PLAIN.replace(/^ {5}[789] STA.*\n/gm, ''))
  expect(() => readSinexSolution(smaller)).toThrow('refers to parameter 7, which is not listed')
})

test('a file has its own labels, however little they differ from those of the file before', () => {
  const labelsOf = (text: string) =>
    readPlainPoints(sinexOf(text))!.points.map(({ site, pointCode, domes }) => `${site} ${pointCode} ${domes}`)
  const [gope, gopa, wtzr] = labelsOf(PLAIN)
  expect(labelsOf(PLAIN.replace(/^( GOPA {2}A) \d{5}M\d{3}/m, '$1 99999M009'))).toEqual([
    gope,
    'GOPA A 99999M009',
    wtzr,
  ])
  expect(labelsOf(PLAIN.replace(/(STA. +GOPA) {2}A/g, '$1  B'))).toEqual([gope, 'GOPA B undefined', wtzr])
  expect(labelsOf(PLAIN)).toEqual([gope, gopa, wtzr])
})
