/**
 * An adjustment's series and covariance, in one file that is read in pieces. After a header (EPFARRAY, then the format
 * version and a zero as 32-bit integers) come arrays: each a CRC-32, a count, and that many 64-bit floats. Little-endian.
 */
import { open } from 'node:fs/promises'
import { join } from 'node:path'
import { crc32 } from 'node:zlib'
import {
  bytesOf,
  InputError,
  removeIfPresent,
  sum,
  writeWhole,
  type Adjustment,
  type CovarianceRows,
  type ExcludedSeries,
  type SiteSeries,
} from '../../solver/internal.js'
import { folderOf } from '../data-folder.js'

const MAGIC = 'EPFARRAY'
const FORMAT_VERSION = 1
const HEADER_BYTES = 16
const PREFIX_BYTES = 8

const SERIES_COLUMNS = 12
const EXCLUDED_COLUMNS = 4
const COMPONENT_COLUMNS = 3

interface Extent {
  at: number
  count: number
}

/** Where one site's arrays are. */
export interface SiteArrays {
  series: Extent
  /** Left out where no point is excluded, and in results of version 0.1. */
  excluded?: Extent
  /** Row, axis and test of each in turn. Left out where no single component is rejected. */
  rejectedComponents?: Extent
  covariance: Extent & Omit<CovarianceRows, 'values'>
}

export const pathOfArrayFile = (dataFolder: string, name: string): string => join(folderOf(dataFolder, 'results'), name)

/** Returns the places in the order of the sites. */
export async function writeArrayFile(dataFolder: string, name: string, adjustment: Adjustment): Promise<SiteArrays[]> {
  const places: SiteArrays[] = []
  let at = HEADER_BYTES
  function* array(values: Float64Array): Generator<Uint8Array, Extent> {
    const prefix = Buffer.alloc(PREFIX_BYTES)
    prefix.writeUInt32LE(crc32(bytesOf(values)))
    prefix.writeUInt32LE(values.length, 4)
    yield* [prefix, bytesOf(values)]
    const extent = { at, count: values.length }
    at += PREFIX_BYTES + values.byteLength
    return extent
  }
  function* content(): Generator<Uint8Array> {
    const header = Buffer.alloc(HEADER_BYTES)
    header.writeUInt32LE(FORMAT_VERSION, header.write(MAGIC))
    yield header
    for (const one of adjustment.series) {
      const series = yield* array(packSeries(one))
      const { values, ...layout } = adjustment.covarianceRows(one.site)
      const covariance = { ...layout, ...(yield* array(values)) }
      const excluded = one.excluded && (yield* array(joined([one.excluded.epochs, one.excluded.observedEnu])))
      const rejectedComponents = one.rejectedComponents && (yield* array(packComponents(one.rejectedComponents)))
      places.push({ series, excluded, rejectedComponents, covariance })
    }
  }
  await writeWhole(pathOfArrayFile(dataFolder, name), content(), { durable: true })
  return places
}

function packSeries({ epochs, solutions, modelEnu, residualEnu, sigmaEnu, rejection }: SiteSeries): Float64Array {
  return joined([epochs, solutions, modelEnu, residualEnu, sigmaEnu, rejection])
}

function joined(columns: ArrayLike<number>[]): Float64Array {
  const all = new Float64Array(sum(columns.map(({ length }) => length)))
  let at = 0
  for (const column of columns) {
    all.set(column, at)
    at += column.length
  }
  return all
}

function unpackExcluded(packed: Float64Array): ExcludedSeries {
  const n = packed.length / EXCLUDED_COLUMNS
  return { epochs: packed.subarray(0, n), observedEnu: packed.subarray(n) }
}

type Components = NonNullable<SiteSeries['rejectedComponents']>

const packComponents = (components: Components): Float64Array =>
  Float64Array.from(components.flatMap(({ row, axis, test }) => [row, axis, test]))

const unpackComponents = (packed: Float64Array): Components =>
  Array.from({ length: packed.length / COMPONENT_COLUMNS }, (_, i) => ({
    row: packed[COMPONENT_COLUMNS * i]!,
    axis: packed[COMPONENT_COLUMNS * i + 1]!,
    test: packed[COMPONENT_COLUMNS * i + 2]!,
  }))

export async function readSeries(
  dataFolder: string,
  name: string,
  site: string,
  { series, excluded, rejectedComponents }: SiteArrays,
): Promise<SiteSeries> {
  const path = pathOfArrayFile(dataFolder, name)
  const packed = await readArray(path, series)
  const n = packed.length / SERIES_COLUMNS
  const columns = (first: number, count: number): Float64Array => packed.subarray(first * n, (first + count) * n)
  const modelEnu = columns(2, 3)
  const residualEnu = columns(5, 3)
  const sigmaEnu = columns(8, 3)
  return {
    site,
    epochs: columns(0, 1),
    solutions: Int32Array.from(columns(1, 1)),
    modelEnu,
    residualEnu,
    sigmaEnu,
    rejection: columns(11, 1),
    rejectedComponents: rejectedComponents && unpackComponents(await readArray(path, rejectedComponents)),
    excluded: excluded && unpackExcluded(await readArray(path, excluded)),
  }
}

export async function readCovarianceRows(
  dataFolder: string,
  name: string,
  { covariance }: SiteArrays,
): Promise<CovarianceRows> {
  const { group, offset, columns } = covariance
  return { group, offset, columns, values: await readArray(pathOfArrayFile(dataFolder, name), covariance) }
}

export const removeArrayFile = (dataFolder: string, name: string): Promise<void> =>
  removeIfPresent(pathOfArrayFile(dataFolder, name))

async function readArray(path: string, { at, count }: Extent): Promise<Float64Array> {
  const unreadable = (state: string, remedy = 'Restore the data folder, or adjust again'): InputError =>
    new InputError({ cause: `The stored series and covariance of this adjustment are ${state}`, remedy })
  const file = await open(path).catch(() => {
    throw unreadable('missing')
  })
  try {
    const header = Buffer.alloc(HEADER_BYTES)
    const prefix = Buffer.alloc(PREFIX_BYTES)
    const values = new Float64Array(count)
    await Promise.all([file.readv([header], 0), file.readv([prefix, bytesOf(values)], at)])
    if (header.toString('latin1', 0, MAGIC.length) !== MAGIC) throw unreadable('damaged')
    if (header.readUInt32LE(MAGIC.length) !== FORMAT_VERSION)
      throw unreadable('in a newer format', 'Upgrade epochframe')
    if (prefix.readUInt32LE(4) !== count || prefix.readUInt32LE() !== crc32(bytesOf(values)))
      throw unreadable('damaged')
    return values
  } finally {
    await file.close()
  }
}

/** Throws where any array cannot be read as it was written. */
export async function checkArrayFile(dataFolder: string, name: string, sites: readonly SiteArrays[]): Promise<void> {
  const extents = sites.flatMap(({ series, covariance, excluded = [], rejectedComponents = [] }) =>
    [series, covariance, excluded, rejectedComponents].flat(),
  )
  for (const extent of extents) await readArray(pathOfArrayFile(dataFolder, name), extent)
}
