import fc from 'fast-check'
import { expect, test } from 'vitest'
import { changesIn, historyOf } from '../../domain/equipment.js'
import { packEquipment, ObservedEquipment } from './observed-equipment.js'

function changesSeenIn(files, kind = 'permanent') {
  const seen = new ObservedEquipment()
  for (const packed of files.map((own) => packEquipment(own, kind))) if (packed) seen.add(packed)
  return seen.changes()
}

test('the changes are those of the whole history', () => {
  const description = fc.record({
    model: fc.constantFrom('A', 'B\n"', 'unknown'),
    radome: fc.constantFrom(undefined, 'NONE'),
    serialNumber: fc.constantFrom(undefined, '1', '2'),
    firmware: fc.constantFrom(undefined, '1', '5.2'),
    eccentricity: fc.constantFrom(undefined, [0, 0, 0.071], [0, 0, 0.07105], [0, 0, 0.1]),
  })
  const entry = (descriptions) =>
    fc
      .record({
        site: fc.constantFrom('GOPE', 'WTZR'),
        kind: fc.constantFrom('antenna', 'receiver'),
        installed: fc.oneof(fc.nat(40), fc.nat(3)),
        removed: fc.option(fc.nat(40)),
        own: fc.constantFrom(...descriptions),
      })
      .map(({ own, ...rest }) => ({ ...rest, ...own }))
  const inputs = fc.array(description, { minLength: 1, maxLength: 3 }).chain((some) => fc.array(fc.array(entry(some))))
  fc.assert(
    fc.property(inputs, (files) => {
      expect(changesSeenIn(files)).toEqual(changesIn(historyOf(files.flat()), 'solution'))
    }),
    { seed: 1, numRuns: 2000 },
  )
})

test('a day with another antenna is found, though it comes after 20,000 that lie around it', () => {
  const day = (at, model) => [{ site: 'GOPE', kind: 'antenna', model, installed: at, removed: at }]
  const files = [...Array.from({ length: 20_000 }, (_, at) => day(2 * at, 'A')), day(501, 'B')]
  expect(changesSeenIn(files).map(({ epoch, cause }) => [epoch, cause])).toEqual([
    [501, 'antenna A to B'],
    [502, 'antenna B to A'],
  ])
})
