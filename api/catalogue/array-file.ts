/**
 * An adjustment's series and covariance, in one file that is read in pieces. After a header (EPFARRAY, then the format
 * version and a zero as 32-bit integers) come arrays: each a CRC-32, a count, and that many 64-bit floats. Little-endian.
 */
import { open, type FileHandle } from 'node:fs/promises'
import { join } from 'node:path'
import { crc32 } from 'node:zlib'
import {
  bytesOf,
  InputError,
  removeIfPresent,
  sum,
  worded,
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

function headerOf(formatVersion: number): Buffer {
  const header = Buffer.alloc(HEADER_BYTES)
  header.writeUInt32LE(formatVersion, header.write(MAGIC))
  return header
}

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
    yield headerOf(FORMAT_VERSION)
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
  const read = (extent: Extent): Promise<Float64Array> => readArray(dataFolder, name, extent)
  const packed = await read(series)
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
    rejectedComponents: rejectedComponents && unpackComponents(await read(rejectedComponents)),
    excluded: excluded && unpackExcluded(await read(excluded)),
  }
}

export async function readCovarianceRows(
  dataFolder: string,
  name: string,
  { covariance }: SiteArrays,
): Promise<CovarianceRows> {
  const { group, offset, columns } = covariance
  return { group, offset, columns, values: await readArray(dataFolder, name, covariance) }
}

export const removeArrayFile = (dataFolder: string, name: string): Promise<void> =>
  removeIfPresent(pathOfArrayFile(dataFolder, name))

const readArray = (dataFolder: string, name: string, { at, count }: Extent): Promise<Float64Array> =>
  withArrayFile(dataFolder, name, async (file) => {
    const values = await file.arrayAt(at)
    if (values.length !== count) throw unreadable(name, 'damaged')
    return values
  })

/** Throws unless the file is that many arrays, each as it was written, and nothing else. */
export const checkArrayFile = (dataFolder: string, name: string, arrayCount: number): Promise<void> =>
  withArrayFile(dataFolder, name, async (file) => {
    let at = HEADER_BYTES
    for (let i = 0; i < arrayCount; i++) at += PREFIX_BYTES + (await file.arrayAt(at)).byteLength
    if (at !== file.size) throw unreadable(name, 'damaged')
  })

const unreadable = (name: string, state: string): InputError =>
  new InputError({
    cause: `The stored series and covariance of this adjustment are ${state}`,
    remedy: `Copy results/${name} from a sound backup into the data folder, or adjust again and delete this adjustment`,
  })

async function withArrayFile<Outcome>(
  dataFolder: string,
  name: string,
  work: (file: ArrayReader) => Promise<Outcome>,
): Promise<Outcome> {
  let handle: FileHandle | undefined
  try {
    handle = await open(pathOfArrayFile(dataFolder, name))
    const file = new ArrayReader(handle, name, (await handle.stat()).size)
    await file.checkHeader()
    return await work(file)
  } catch (error) {
    const isMissing = (error as NodeJS.ErrnoException).code === 'ENOENT'
    throw isMissing ? unreadable(name, 'missing') : worded(error, `results/${name}`)
  } finally {
    await handle?.close()
  }
}

class ArrayReader {
  constructor(
    private readonly handle: FileHandle,
    private readonly name: string,
    readonly size: number,
  ) {}

  async checkHeader(): Promise<void> {
    const header = Buffer.from(await this.bytesAt(0, HEADER_BYTES))
    if (header.equals(headerOf(FORMAT_VERSION))) return
    const version = header.readUInt32LE(MAGIC.length)
    const isNewer = version > FORMAT_VERSION && header.equals(headerOf(version))
    if (!isNewer) throw unreadable(this.name, 'damaged')
    throw new InputError({
      cause: 'The stored series and covariance of this adjustment are in a newer format',
      remedy: 'Upgrade epochframe. If no later version has written here, the file is damaged',
    })
  }

  async arrayAt(at: number): Promise<Float64Array> {
    const prefix = Buffer.from(await this.bytesAt(at, PREFIX_BYTES))
    const bytes = await this.bytesAt(at + PREFIX_BYTES, prefix.readUInt32LE(4) * Float64Array.BYTES_PER_ELEMENT)
    const values = new Float64Array(bytes)
    if (crc32(bytesOf(values)) !== prefix.readUInt32LE()) throw unreadable(this.name, 'damaged')
    return values
  }

  private async bytesAt(at: number, length: number): Promise<ArrayBuffer> {
    if (at + length > this.size) throw unreadable(this.name, 'damaged or cut short')
    const bytes = new Uint8Array(length)
    await this.handle.readv([bytes], at)
    return bytes.buffer
  }
}
