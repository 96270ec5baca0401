import { expect, test } from 'vitest'
import { refusal } from '../../testing/problems.js'
import { block } from '../../testing/sinex-text.js'
import { readReference } from '../read-reference.js'

const POSITION = '4045073.065 1252159.282 4754129.803 .001 .001 .001'
const VELOCITY = '-.0166 .0158 .0099 .0001 .0001 .0001'
const entry = (site: string, dates = '', position = POSITION, velocity = VELOCITY) =>
  `9900${site.at(-1)}M001 Invented GPS ${site} ${position} ${dates}\n9900${site.at(-1)}M001       ${velocity}\n`
const table = (title: string, ...entries: string[]) =>
  `${title} AT EPOCH 1997.0\nDOMES NB. SITE NAME\n-----\n${entries.join('')}`
const read = (text: string, name = 'a') => readReference(name, Buffer.from(text))
const spans = ({ segments }) => segments.map(({ start, end }) => [start, end])

test('remarks date the segments, and a row without one holds where the others do not', () => {
  const reference = read(
    table(
      'ITRF2000',
      entry('QAA1'),
      entry('QAA1', '2 AFTER 98:032'),
      entry('QAA2'),
      entry('QAA2', 'BETWEEN 97:002-98:003'),
    ),
  )
  expect(spans(reference)).toEqual([
    [-Infinity, undefined],
    [Date.UTC(1998, 1, 1), undefined],
    [-Infinity, undefined],
    [Date.UTC(1997, 0, 2), Date.UTC(1998, 0, 3)],
  ])
  expect(reference.warnings).toEqual([])
})

test('day zero is the start of its year, and as a far end it is open, in a table as in SINEX', () => {
  const dates = '94:000:00000 35:000:00000'
  const estimates = ['STAX', 'STAY', 'STAZ'].map(
    (type, i) => ` ${i + 1} ${type} QAA1 A 1 15:001:00000 m 2 ${POSITION.split(' ')[i]} 0.001`,
  )
  const sinex =
    block('SOLUTION/EPOCHS', [` QAA1  A    1 C ${dates} 12:200:43200`]) + block('SOLUTION/ESTIMATE', estimates)
  for (const reference of [table('', entry('QAA1', `1 ${dates}`)), sinex].map((text) => read(text))) {
    expect(spans(reference)).toEqual([[Date.UTC(1994, 0, 1), undefined]])
    expect(reference.warnings).toEqual([
      expect.stringMatching(/1 epoch is read as 1 January/),
      expect.stringMatching(/open-ended/),
    ])
  }
})

test.each([
  ['stars', POSITION.replace('4045073.065', '***********'), VELOCITY],
  ['zeros', '0.000 0.000 0.000 .001 .001 .001', VELOCITY],
  ['stars for a velocity', POSITION, VELOCITY.replace('.0158', '*****')],
  ['a negative sigma', POSITION, VELOCITY.replace(/.0001$/, '-.0001')],
])('a site with %s is left out, position and velocity together', (_, position, velocity) => {
  const { segments, velocityCovariance, warnings } = read(
    table('', entry('QAA1'), entry('QAA2', '', position, velocity), entry('QAA3'), '3 sites\n'),
  )
  expect(segments.map(({ site, velocity }) => [site, velocity![1]])).toEqual([
    ['QAA1', 0.0158],
    ['QAA3', 0.0158],
  ])
  expect(velocityCovariance.values).toHaveLength(18)
  expect(warnings).toEqual([expect.stringMatching(/^1 row is left out.*line [67]/)])
})

test('a table of mostly bad rows is refused with all of them', async () => {
  const bad = (site) => entry(site, '', POSITION.replace('4045073', '40450730'))
  expect(await refusal(() => read(table('', bad('QAA1'), bad('QAA2'), entry('QAA3'))))).toMatch(/line 4: [^]*line 6: /)
})

test.each([
  ['ETRS89 STATION POSITIONS', 'a', 'ETRS89'],
  ['ITRF96 STATION POSITIONS', 'ITRF2014.SSC', 'ITRF96'],
  ['Made from IGS20\nREFERENCE FRAME: ETRF2000', 'a', 'ETRF2000'],
  ['REFERENCE FRAME: Unknown', 'a', undefined],
  ['POSITIONS', 'EUR0OPSSNX_1996001_2026115_00U_SOL.SSC', 'IGS20'],
])('the title %j and the name %s state %s', (title, name, frame) => {
  expect(read(table(title, entry('QAA1')), name).frame).toBe(frame)
})
