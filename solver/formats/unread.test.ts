import { expect, test } from 'vitest'
import { zipOf } from '../testing/packing.js'
import { refusal } from '../testing/problems.js'
import { inspect } from './inspect.js'
import { readEvents } from './read-events.js'
import { readField } from './read-field.js'
import { readSolution } from './read-solution.js'

test.each<[RegExp, string | Buffer]>([
  [/RINEX, .*Process it/, `${'     3.04           OBSERVATION DATA    M'.padEnd(60)}RINEX VERSION / TYPE\n`],
  [/RINEX, /, `${'1.0                 COMPACT RINEX FORMAT'.padEnd(60)}CRINEX VERS   / TYPE\n`],
  [/SP3/, '#dP2020  1  1  0  0  0.00000000      96 ORBIT IGS14 HLM  TST\n## 2086 259200.00000000\n'],
  [
    /Bernese covariance.*ADDNEQ2/,
    'Title\n----\n\nRMS OF UNIT WEIGHT:  0.0011  # OBS:  100  # UNKNOWNS:  9\n\nSTATION 1   XYZ   STATION 2   XYZ FLG  MATRIX ELEMENT\n',
  ],
  [/gdcov/, '3 PARAMETERS\n1 TEST.STA.X 600000000 3.9e+06 1.0e-03\n'],
  [/GeodesyML.*text form/, '<?xml version="1.0"?>\n<geo:GeodesyML xmlns:geo="urn:x">\n'],
  [/troposphere SINEX/, '%=TRO 2.00 TST\n+FILE/REFERENCE\n-FILE/REFERENCE\n'],
  [/\.xls, .*Save it as \.xlsx/, Buffer.from('d0cf11e0a1b11ae10000', 'hex')],
  [/\.ods.*Save it as \.xlsx/, zipOf({ mimetype: '', 'x/application/vnd.oasis.opendocument.spreadsheet': '' })],
  [/web page/, '<!DOCTYPE html>\n<html><body>Log in</body></html>\n'],
])('a file that is not read is named: %s', async (message, content) => {
  for (const reader of [inspect, readSolution, readEvents, readField])
    expect(await refusal(() => reader('a', Buffer.from(content)))).toMatch(message)
})
