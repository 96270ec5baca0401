import { constants, isUtf8 } from 'node:buffer'
import { gunzipSync } from 'node:zlib'
import { InputError, type Fault } from '../errors.js'

/** Past this, offsets no longer fit the 32-bit integers that the matrix reader is fast with. */
export const MAX_FILE_BYTES = 2 ** 31 - 1

const [LF, CR] = [10, 13]

/** A file as every reader takes it: decompressed, one byte per ASCII character, lines ended by LF or CRLF. */
export class InputFile {
  readonly bytes: Buffer

  constructor(
    readonly name: string,
    content: Uint8Array,
  ) {
    const raw = Buffer.from(content.buffer, content.byteOffset, content.byteLength)
    const bytes = withoutWideEncoding(this.decompress(raw))
    // Old Macintosh spreadsheets end their lines with CR alone.
    const crOnly = bytes.subarray(0, 4096).includes(CR) && !bytes.subarray(0, 4097).includes(LF)
    this.bytes = crOnly ? Buffer.from(bytes.map((byte) => (byte === CR ? LF : byte))) : bytes
  }

  /** The text of a range: UTF-8 where the bytes are valid as such, else Latin-1. */
  text(start = 0, end = this.bytes.length): string {
    const range = this.bytes.subarray(start, end)
    if (range.length > constants.MAX_STRING_LENGTH) {
      throw this.error({ cause: 'The text is longer than 512 MB', remedy: 'Split the file' })
    }
    return range.toString(isUtf8(range) ? 'utf8' : 'latin1')
  }

  get isUtf8(): boolean {
    return isUtf8(this.bytes)
  }

  /** The number of the line that holds this byte. Counted only when needed, since that is when something is wrong. */
  lineAt(offset: number): number {
    let line = 1
    for (let at = this.bytes.indexOf(LF); at >= 0 && at < offset; at = this.bytes.indexOf(LF, at + 1)) line++
    return line
  }

  error(fault: Omit<Fault, 'file'>): InputError {
    return new InputError({ file: this.name, ...fault })
  }

  private decompress(bytes: Buffer): Buffer {
    if (bytes[0] === 0x1f && bytes[1] === 0x9d) {
      throw this.error({ cause: 'The file is in Unix compress (.Z) format', remedy: 'Unpack it with gzip -d' })
    }
    if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes
    try {
      return gunzipSync(bytes, { maxOutputLength: MAX_FILE_BYTES, chunkSize: 1 << 17 })
    } catch (error) {
      throw this.error(
        error instanceof RangeError
          ? { cause: 'The file unpacks to more than 2 GB', remedy: 'Write it with fewer parameters' }
          : { cause: 'The gzip data are cut off or damaged', remedy: 'Download or copy the file again' },
      )
    }
  }
}

/** Drops a byte-order mark and turns UTF-16 into UTF-8. All formats start in ASCII, so a zero byte marks UTF-16 too. */
function withoutWideEncoding(bytes: Buffer): Buffer {
  const [first, second] = bytes
  if (first === 0xef && second === 0xbb && bytes[2] === 0xbf) return bytes.subarray(3)
  const littleEndian = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0)
  const bigEndian = (first === 0xfe && second === 0xff) || (first === 0 && second !== 0)
  if (!littleEndian && !bigEndian) return bytes
  return Buffer.from(new TextDecoder(littleEndian ? 'utf-16le' : 'utf-16be').decode(bytes))
}
