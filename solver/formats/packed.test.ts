import { gzipSync } from 'node:zlib'
import { expect, test } from 'vitest'
import { tarOf, unixCompress, zipOf } from '../testing/packing.js'
import { refusal } from '../testing/problems.js'
import { sample, SAMPLES } from '../testing/samples.js'
import { isDocument, membersOf } from './archive.js'
import { decompress } from './compression.js'
import { inspect } from './inspect.js'

test('.Z data come back whole, across every width and a cleared table', () => {
  const text = Buffer.from(Array.from({ length: 40_000 }, (_, i) => `${Math.sin(i)}\n`).join(''))
  for (const widest of [12, 16]) expect(decompress('a', unixCompress(text, widest)).equals(text)).toBe(true)
  // As ncompress 4.2.4.6 wrote it.
  expect(
    decompress('a', Buffer.from('1f9d9061c4041c28b0200b10549e0829f2448a932754122e6c2891a143880a00', 'hex')).toString(),
  ).toBe('abababababab, TOBEORNOTTOBEORTOBEORNOT\n')
})

const files = {
  'b/two.snx.Z': unixCompress(sample('sinex')),
  'a/one.gz': gzipSync(sample('txyz2')),
  '__MACOSX/._one': 'x',
  README: 'x',
}

test.each([
  ['zip', zipOf(files)],
  ['tar', tarOf(files)],
  ['tar', gzipSync(tarOf(files))],
  ['tar', unixCompress(tarOf(files))],
])('a %s archive is read as its members', (format, bytes) => {
  expect(membersOf('x', bytes).map(({ name }) => name)).toEqual(['x/README', 'x/a/one.gz', 'x/b/two.snx.Z'])
  expect(inspect('x', bytes)).toMatchObject({
    format,
    content: 'archive',
    sites: ['TEST'],
    records: 2,
    warnings: ['x/README is not a data file'],
  })
})

test('what Windows leaves in a folder is no data', () => {
  expect(['data/desktop.ini', 'Thumbs.db', 'desktop.ini.snx'].map(isDocument)).toEqual([true, true, false])
})

const flipped = (bytes: Buffer, at: number) => Buffer.from(bytes.map((byte, i) => (i === at ? byte ^ 1 : byte)))
const twoFiles = tarOf({ a: SAMPLES.txyz2, b: SAMPLES.txyz2 })

test.each([
  ['a tar cut between two files', twoFiles.subarray(0, 1024), /^x: The archive is cut off/],
  ['a tar cut within one', twoFiles.subarray(0, 1600), /^x: The archive is cut off/],
  ['a cut zip', zipOf(files).subarray(0, 300), /^x: The archive is cut off/],
  ['a zip with a changed byte', flipped(zipOf({ a: SAMPLES.txyz2 }), 70), /^x\/a: The archive is cut off or damaged/],
  ['a link', tarOf({ a: { link: 'b' } }), /^x\/a: This entry of the archive is a link/],
  ['an archive in an archive', zipOf({ a: zipOf(files) }), /^x\/a: The file is an archive/],
  ['a bad member', zipOf({ a: SAMPLES.txyz2.slice(0, -30) }), /^x\/a, line 2: /],
  ['a cut gzip', gzipSync(sample('sinex')).subarray(0, 200), /^x: The gzip data are cut off/],
])('%s is refused', async (_, bytes, message) => {
  expect(await refusal(() => inspect('x', bytes))).toMatch(message)
})

test('what unpacks beyond the limit is refused', async () => {
  const member = gzipSync(Buffer.alloc(20e6))
  const liar = zipOf({ a: SAMPLES.txyz2 })
  liar.writeUInt32LE(3e9, liar.indexOf('PK\x01\x02') + 24)
  for (const bytes of [gzipSync(Buffer.alloc(70e6)), Buffer.concat(Array(500).fill(member)), liar]) {
    expect(await refusal(() => inspect('x', bytes))).toMatch(/unpacks to more than the limit/)
  }
})
