import fc from 'fast-check'
import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { InputError } from '../support/errors.js'
import { tarOf, unixCompress, zipOf } from '../testing/packing.js'
import { sample, SAMPLES } from '../testing/samples.js'
import { inspect } from './inspect.js'
import { readReference } from './read-reference.js'

const INSERTS = [
  '',
  ' ',
  '\n',
  '\0',
  '-',
  '.',
  ',',
  ';',
  '"',
  '*',
  '+',
  ':',
  '9',
  'E',
  'NaN',
  '1e999',
  '999999999999',
  '\xff',
  ' '.repeat(3000),
  '1'.repeat(900),
]

/** Each edit replaces some bytes, or else repeats them. */
const edits = fc.array(
  fc.record({
    at: fc.nat(),
    length: fc.oneof(fc.nat(3), fc.nat(120), fc.constant(1e6)),
    insert: fc.option(fc.constantFrom(...INSERTS), { freq: 6 }),
  }),
  { minLength: 1, maxLength: 3 },
)

function damaged(bytes: Buffer, { at, length, insert }): Buffer {
  const start = at % (bytes.length + 1)
  const cut = bytes.subarray(start, start + length)
  const middle = insert === null ? [cut, cut] : [Buffer.from(insert, 'latin1')]
  return Buffer.concat([bytes.subarray(0, start), ...middle, bytes.subarray(start + length)])
}

const members = { 'TEST.snx': SAMPLES.sinex, 'TEST.txt': SAMPLES.txyz2 }
const read = (bytes: Buffer) => inspect('TEST.dat', bytes)

test.each([
  ...Object.keys(SAMPLES).map((format) => [format, sample(format), read]),
  [
    'VEL beside its CRD',
    sample('bernese-vel'),
    (bytes) => readReference('TEST.crd', sample('bernese-crd'), { companions: [{ name: 'TEST.vel', bytes }] }),
  ],
  ['zip', zipOf(members), read],
  ['tar', tarOf(members), read],
  ['gzip', gzipSync(sample('sinex')), read],
  ['.Z', unixCompress(sample('sinex')), read],
])('a damaged %s file gives a result or a located error', (_, bytes: any, reader: any) => {
  reader(bytes)
  fc.assert(
    fc.property(edits, (some) => {
      try {
        JSON.stringify(reader(some.reduce(damaged, bytes)), (key, value) => {
          expect(Number.isNaN(value), key).toBe(false)
          return value
        })
      } catch (error) {
        if (!(error instanceof InputError)) throw error
        for (const { file, cause, remedy } of error.faults)
          expect([file?.slice(0, 5), cause !== '', remedy !== '']).toEqual(['TEST.', true, true])
      }
    }),
    { seed: 5, numRuns: Number(process.env.DAMAGE_RUNS ?? 600) },
  )
})
