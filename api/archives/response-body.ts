/** Reads an answer's body within limits of size and of time. */
import { promisify } from 'node:util'
import { gunzip } from 'node:zlib'
import type { Dispatcher } from 'undici'
import { cutOff, DownloadError, sizeInWords } from './download-error.js'

export type Answer = Dispatcher.ResponseData

export interface Body {
  /** Without a content encoding. A file that is itself gzipped stays so. */
  bytes: Buffer
  unpacked: Buffer
  /** False where only the end of the connection marked its end, so that it may be cut off. */
  isFramed: boolean
}

const SLOWEST_BYTES_PER_SECOND = 1000
/** A body that does not state its length must end within so many time-outs. */
const TIMEOUTS_WITHOUT_LENGTH = 6

export const headerOf = ({ headers }: Answer, name: string): string | undefined => [headers[name]].flat()[0]

export function lengthOf(answer: Answer): number | undefined {
  const text = headerOf(answer, 'content-length') ?? ''
  return /^\d+$/.test(text) ? Number(text) : undefined
}

export function discard({ body }: Answer): void {
  body.on('error', () => undefined).destroy()
}

const tooLarge = (what: string, mostBytes: number): DownloadError =>
  new DownloadError('wrong', `${what} ${sizeInWords(mostBytes)}, which is more than any such file has`)

export async function readBody(answer: Answer, mostBytes: number, timeoutSeconds: number): Promise<Body> {
  const length = lengthOf(answer)
  const chunks: Buffer[] = []
  let received = 0
  const watch = watchPace(answer, timeoutSeconds, () => received)
  try {
    if (length !== undefined && length > mostBytes) throw tooLarge('The answer is larger than', mostBytes)
    for await (const chunk of answer.body as AsyncIterable<Buffer>) {
      received += chunk.length
      if (received > mostBytes) throw tooLarge('The answer did not end within', mostBytes)
      chunks.push(chunk)
    }
  } catch (error) {
    discard(answer)
    throw error instanceof DownloadError ? error : cutOff()
  } finally {
    clearInterval(watch)
  }
  const bytes = Buffer.concat(chunks)
  const isFramed = length !== undefined || headerOf(answer, 'transfer-encoding') !== undefined
  const unpacked = await unpack(bytes, mostBytes)
  if (!/gzip/i.test(headerOf(answer, 'content-encoding') ?? '')) return { bytes, unpacked, isFramed }
  // Some servers call a .gz file encoded, and others pack it a second time.
  return { bytes: unpacked, unpacked: await unpack(unpacked, mostBytes), isFramed }
}

/** Ends a body that stalls, trickles or runs on. */
function watchPace(answer: Answer, timeoutSeconds: number, receivedBytes: () => number): NodeJS.Timeout {
  const remedy = 'Try again later. On a slow line, allow a longer time-out'
  const hasLength = lengthOf(answer) !== undefined
  let before = 0
  let rounds = 0
  return setInterval(() => {
    const gained = receivedBytes() - before
    before += gained
    rounds++
    if (gained === 0) {
      answer.body.destroy(new DownloadError('broken', `The download stalled for ${timeoutSeconds} s`, remedy))
    } else if (gained < SLOWEST_BYTES_PER_SECOND * timeoutSeconds) {
      answer.body.destroy(new DownloadError('wrong', 'The answer only trickled in, too slowly ever to end', remedy))
    } else if (!hasLength && rounds >= TIMEOUTS_WITHOUT_LENGTH) {
      const reason = `The answer did not end within ${TIMEOUTS_WITHOUT_LENGTH * timeoutSeconds} s`
      answer.body.destroy(new DownloadError('wrong', reason, remedy))
    }
  }, 1000 * timeoutSeconds)
}

const isGzip = (bytes: Buffer): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b

async function unpack(bytes: Buffer, mostBytes: number): Promise<Buffer> {
  if (!isGzip(bytes)) return bytes
  try {
    return await promisify(gunzip)(bytes, { maxOutputLength: mostBytes, chunkSize: 1 << 17 })
  } catch (error) {
    if (error instanceof RangeError) throw tooLarge('The answer unpacks to more than', mostBytes)
    throw new DownloadError('broken', 'The gzip data are cut off or damaged')
  }
}
