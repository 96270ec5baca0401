import { expect, test } from 'vitest'
import { describeChange, inAppWords } from './app-words'

test.each([
  [`Correct or remove it in the datum's "sites".`, 'Correct or remove it in "Datum sites".'],
  [`Set the datum's "parameters" to "TRS".`, 'Set "Constrained parameters" to "TRS".'],
  ['Named in "sites" or "excludeSites": ABCD', 'Named in "Sites to take" or "Sites to leave out": ABCD'],
  ['"seasonal.periodsDays[1]" is not positive.', '"Seasonal periods (days)" is not positive.'],
  ['"correctEpochSites" under "seasonal" takes it out', '"Correct epoch sites for seasonal motion" takes it out'],
  ['Set "inCampaigns" to true.', 'Set "Apply the seasonal terms in campaigns too" on.'],
  [
    'Use "minimum-constraints", or set "helmert" to "".',
    'Use "Minimum constraints", or set "Transformation" to "None".',
  ],
  ['Name a file as "reference" in the datum.', 'Name a file as "Reference".'],
  [
    'Give it its own code with "rename": { "A": "NEW1" } in its input.',
    'Give it its own code under "New site codes", when you import it.',
  ],
  [
    `Give it as X, Y, Z: "positions": { "A": [...] } in the project's input, or --position A=... on import. Or`,
    'Give it as X, Y, Z, under "Site of a series of offsets". Or',
  ],
  ['It is in the frame "constructor", and in "a.snx".', 'It is in the frame "constructor", and in "a.snx".'],
])('%s', (message, shown) => {
  expect(inAppWords(message)).toBe(shown)
})

test('changed settings are named by their labels, and other changes as the server does', () => {
  expect(describeChange({ description: '', settingKeys: ['datum.sites', 'noise'] })).toBe(
    'Settings changed: Datum sites; Noise model',
  )
  expect(describeChange({ description: '1 event added', settingKeys: [] })).toBe('1 event added')
})
