import { describe, expect, test } from 'vitest'
import { refusal } from '../testing/problems.js'
import { block } from '../testing/sinex-text.js'
import { parseEpoch } from '../geodesy/dates.js'
import { writeEventsCsv } from './events-csv.js'
import { readEvents } from './read-events.js'

function read(content: string | Buffer) {
  const { events, warnings } = readEvents('events', Buffer.from(content))
  return { events, warnings }
}
const at = (iso: string) => Date.parse(`${iso}Z`)

describe('the events CSV', () => {
  const csv = [
    'site,epoch,kind,end,cause,tauDays,degree',
    'GOPE,2004-07-01T12:00:00Z,step,,"antenna, radome",,',
    'GOPE,2005-01-01T00:00:00Z,pulse,2005-02-01T00:00:00Z,sníh,,',
    'POTS,2006-01-01T00:00:00Z,log,,,12.5,',
    'POTS,2007-01-01T00:00:00Z,polynomial,,,,2',
    'POTS,2008-01-01T00:00:00Z,exclude,,,,\n',
  ].join('\n')
  const events = [
    { site: 'GOPE', epoch: at('2004-07-01T12:00'), kind: 'step', cause: 'antenna, radome' },
    { site: 'GOPE', epoch: at('2005-01-01T00:00'), kind: 'pulse', end: at('2005-02-01T00:00'), cause: 'sníh' },
    { site: 'POTS', epoch: at('2006-01-01T00:00'), kind: 'log', tauDays: 12.5 },
    { site: 'POTS', epoch: at('2007-01-01T00:00'), kind: 'polynomial', degree: 2 },
    { site: 'POTS', epoch: at('2008-01-01T00:00'), kind: 'exclude', end: Infinity },
  ]

  test.each<[string, string | Buffer]>([
    ['as written', csv],
    ['with CRLF and a byte-order mark', `\uFEFF${csv.replaceAll('\n', '\r\n')}`],
    ['with CR alone', csv.replaceAll('\n', '\r')],
    ['in UTF-16', Buffer.from(`\uFEFF${csv}`, 'utf16le').swap16()],
    ['with semicolons and decimal commas', csv.replace(/,(?! )/g, ';').replace('12.5', '12,5')],
    [
      'with a title, empty rows and a comment',
      `Events of our network\n\n${csv.replace('\nPOTS', '\n,,,,\n\n# later\nPOTS')}`,
    ],
    [
      'in other letter case',
      csv
        .replace('site', ' Site ')
        .replace('tauDays', 'TAU_DAYS')
        .replace('step', 'Step')
        .replaceAll('POTS', 'pots00deu'),
    ],
    ['with short rows', csv.replace(/,+$/gm, '')],
  ])('reads %s', (_, content) => expect(read(content)).toEqual({ events, warnings: [] }))

  test('reads back what is written, and no cell starts a formula', () => {
    expect(writeEventsCsv(events as any)).toBe(csv)
    expect(writeEventsCsv([{ ...events[0], cause: '=1+1' }] as any)).toContain(",'=1+1,")
  })

  test('reads Latin-1, without a warning where Windows-1250 has the same letters', () => {
    expect(read(Buffer.from(csv, 'latin1'))).toEqual({ events, warnings: [] })
  })

  test('warns of a column that it does not use', () => {
    expect(read('site,epoch,kind,caus\nGOPE,2004-07-01,step,x').warnings).toEqual([
      expect.stringMatching(/"caus" is not used. Did you mean "cause"/),
    ])
  })

  test('reports every bad row at once, with its line', async () => {
    const rows = {
      'GOPE,01/02/2004,step': 'not a date with one reading',
      'GOPE,2004-07-01,setp': 'Did you mean "step"',
      'GOPE,2004-07-01,ramp': 'needs an end',
      'GOPE,2004-07-01,pulse,2004-06-01': 'does not end after it starts',
      'GOPE,2004-07-01,step,2004-08-01': 'has no end, but one is given',
      'GOPE,2004-07-01,exp,,,-3': 'needs a positive tauDays',
      'GOPE,2004-07-01,polynomial,,,,1.5': 'whole number',
      ',2004-07-01,step': 'The site is empty',
      'GOPE,2004-07-01,step,,a,,,b': 'more cells than the header',
    }
    const message = await refusal(() => read(['A title', csv.split('\n')[0], ...Object.keys(rows)].join('\n')))
    expect(message.split('\n')).toEqual(
      Object.values(rows).map((cause, i) => expect.stringMatching(`^events, line ${i + 3}: .*${cause}`)),
    )
    expect(await refusal(() => read('GOPE,2004-07-01,step'))).toMatch(/no header/)
    expect(
      await refusal(() => read('site,epoch,kind,cause\nGOPE,2004-07-01,step,"open\nPOTS,2004-07-01,step,')),
    ).toMatch(/line 2: A quotation mark/)
  })
})

test.each([
  '2004-07-01T12:00:00Z',
  '2004-07-01 12:00',
  '2004-07-01T14:00:00+02:00',
  '2004/7/1 12:00:00',
  '1.7.2004 12:00',
  '1. 7. 2004 12:00',
  '1-Jul-2004 12:00',
  'July 1, 2004 12:00',
  '04:183:43200',
  '2004:183:43200',
  '53187.5',
  String(2004 + 182.5 / 366),
])('%s is noon of 1 July 2004', (text) => expect(parseEpoch(text)).toBe(at('2004-07-01T12:00')))

test.each(['01/07/2004', '1.7.04', '2003-02-29', '2004-13-01', '2004-07-01T25:00', '38169', '0004-07-01', 'soon', ''])(
  '"%s" is not a date',
  (text) => {
    expect(parseEpoch(text)).toBeNaN()
  },
)

describe('a discontinuity list', () => {
  const list = (...lines: string[]) => block('SOLUTION/DISCONTINUITY', lines)

  test('gives steps, velocity changes and exclusions, each once, with or without a header line', () => {
    const text = list(
      ' GOPE  A    1 P 00:000:00000 99:308:46800 P - antenna change',
      ' GOPE  A    2 P 99:308:46800 04:183:00000 P - earthquake',
      ' GOPE  A    3 P 04:183:00000 04:183:00000 P - twice',
      ' GOPE  A    4 P 04:183:00000 00:000:00000 P -',
      ' GOPE  A    1 P 00:000:00000 04:183:00000 V - earthquake',
      ' GOPE  A    2 P 04:183:00000 00:000:00000 V',
      '*',
      ' POTS  B    1 P 00:000:00000 00:000:00000 P - ',
      ' POTS  B    1 P 00:000:00000 96:001:00000 X - early data',
    )
    const expected = [
      {
        site: 'POTS',
        pointCode: 'B',
        kind: 'exclude',
        epoch: -Infinity,
        end: at('1996-01-01T00:00'),
        cause: 'early data',
      },
      { site: 'GOPE', kind: 'step', epoch: at('1999-11-04T13:00'), cause: 'antenna change' },
      { site: 'GOPE', kind: 'step', epoch: at('2004-07-01T00:00'), cause: 'earthquake' },
      { site: 'GOPE', kind: 'velocity', epoch: at('2004-07-01T00:00'), cause: 'earthquake' },
    ]
    expect(read(text)).toMatchObject({ events: expected, warnings: [] })
    expect(read(`%=SNX 2.02\n${text}%ENDSNX\n`)).toEqual(read(text))
  })

  test('says which records it does not use, and refuses a line that it cannot read', async () => {
    expect(read(list(' GOPE  A    1 P 00:000:00000 04:183:00000 A - annual')).warnings).toEqual([
      expect.stringContaining('A at GOPE'),
    ])
    expect(await refusal(() => read(list(' GOPE  A    1 P 04:183 P')))).toMatch(/line 2/)
    expect(await refusal(() => read(list(' GOPE  A    1 P 05:001:00000 04:183:00000 P')))).toMatch(
      /line 2: .*ends before it starts/,
    )
  })
})
