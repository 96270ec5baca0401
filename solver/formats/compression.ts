/** gzip and Unix compress, told by their first bytes. */
import { constants, gunzipSync } from 'node:zlib'
import { InputError } from '../support/errors.js'
import { mostUnpackedBytes, TOO_LARGE } from './limits.js'
import { decodeUnixCompress } from './unix-compress.js'

const isGzip = (bytes: Buffer): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b
const isUnixCompress = (bytes: Buffer): boolean => bytes[0] === 0x1f && bytes[1] === 0x9d

/** Enough of a file to tell what it holds and how far it is packed. */
export const SAMPLE_BYTES = 8192

/** What the start of a file unpacks to; nothing if it is damaged. */
export function unpackedStart(bytes: Buffer): Buffer {
  const sample = bytes.subarray(0, SAMPLE_BYTES)
  if (isUnixCompress(sample)) {
    const start = Buffer.alloc(SAMPLE_BYTES)
    return start.subarray(0, Math.max(0, decodeUnixCompress(sample, start)))
  }
  try {
    return isGzip(sample) ? gunzipSync(sample, { finishFlush: constants.Z_SYNC_FLUSH }) : sample
  } catch {
    return Buffer.alloc(0)
  }
}

/** Bytes that are not compressed come back as they are. */
export function decompress(file: string, bytes: Buffer): Buffer {
  const most = mostUnpackedBytes(bytes.length)
  const damaged = (format: string): InputError =>
    new InputError({
      file,
      cause: `The ${format} data are cut off or damaged`,
      remedy: 'Download or copy the file again',
    })

  if (isUnixCompress(bytes)) {
    const size = decodeUnixCompress(bytes)
    if (size < 0) throw damaged('.Z')
    if (size > most) throw new InputError({ file, ...TOO_LARGE })
    const unpacked = Buffer.allocUnsafe(size)
    decodeUnixCompress(bytes, unpacked)
    return unpacked
  }
  if (!isGzip(bytes)) return bytes

  // The size in gzip's trailer wraps at 4 GB and is noise in a cut-off file, so a sample must bear it out.
  const stated = bytes.length < 18 ? 0 : bytes.readUInt32LE(bytes.length - 4)
  const expansion = (): number => unpackedStart(bytes).length / Math.min(bytes.length, SAMPLE_BYTES)
  if (1032 * bytes.length > most && expansion() * bytes.length > (stated > most ? most : 4 * most)) {
    throw new InputError({ file, ...TOO_LARGE })
  }
  try {
    return gunzipSync(bytes, { maxOutputLength: most, chunkSize: 1 << 17 })
  } catch (error) {
    throw error instanceof RangeError ? new InputError({ file, ...TOO_LARGE }) : damaged('gzip')
  }
}
