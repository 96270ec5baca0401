import { readFileSync, writeFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { folderWith } from '../../solver/testing/folders.js'
import { checkArrayFile, pathOfArrayFile, writeArrayFile } from './array-file.js'

const folder = folderWith()
const path = pathOfArrayFile(folder, 'result')
const three = Float64Array.of(1, 2, 3)
const series = { epochs: [5], solutions: [0], modelEnu: three, residualEnu: three, sigmaEnu: three, rejection: [0] }
// Zeros at the end are what a read past the end of a file leaves too.
const covarianceRows = () => ({ values: Float64Array.of(4, 0, 0) })
await writeArrayFile(folder, 'result', { series: [series, series], covarianceRows } as any)
const whole = readFileSync(path)

function isSound(bytes: Uint8Array) {
  writeFileSync(path, bytes)
  return checkArrayFile(folder, 'result', 4).then(
    () => true,
    (error) => (error.name === 'InputError' ? false : Promise.reject(error)),
  )
}

test('a result file is sound only whole: no cut, changed byte, zeroed end or addition passes', async () => {
  expect(await isSound(whole)).toBe(true)
  expect(await isSound(Buffer.concat([whole, Buffer.alloc(8)]))).toBe(false)
  for (let at = 0; at < whole.length; at++) {
    const zeroed = Buffer.from(whole).fill(0, at)
    expect(await isSound(whole.subarray(0, at)), `cut at ${at}`).toBe(false)
    expect(await isSound(whole.with(at, whole[at] ^ 0x80)), `changed at ${at}`).toBe(false)
    expect(await isSound(zeroed), `zeroed from ${at}`).toBe(zeroed.equals(whole))
  }
})
