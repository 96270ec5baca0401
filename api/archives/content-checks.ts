/** A download takes the place of a file only if it reads as what was asked for. */
import { frameInName, frameNamed, InputError, type Inspection } from '../../solver/internal.js'
import { cutOff, DownloadError } from './download-error.js'
import type { Download } from './http-client.js'

/** No row of either archive states its frame. */
export const ARCHIVE_FRAME = 'IGS20'

/** Reads a file through, on this thread or on another. */
export type Inspector = (file: { name: string; bytes: Uint8Array }) => Promise<Inspection>

/** What is noted of a file's content. */
export type Contents = Pick<Inspection, 'sites' | 'lastEpoch'>

const LF = 10

/** What holds for every file, whatever its format. */
export function checkDownload({ unpacked, isFramed }: Download): void {
  const start = unpacked.toString('utf8', 0, 2000).trimStart()
  if (start.startsWith('<'))
    throw new DownloadError('wrong', 'The archive sent an HTML page in its place, probably an error page')
  if (start === '') throw new DownloadError(isFramed ? 'absent' : 'broken', 'The archive sent an empty file')
  const end = unpacked.toString('latin1', Math.max(0, unpacked.length - 200))
  if (!isFramed && unpacked.at(-1) !== LF && !end.includes('%ENDSNX')) throw cutOff()
}

/** Files in other frames have the same names, so their address is all that tells them apart. */
export function checkFrameOfAddress({ pathname }: URL): void {
  const frames = pathname.split('/').flatMap((part) => frameInName(part) ?? [])
  const other = frames.find((frame) => frameNamed(frame) !== frameNamed(ARCHIVE_FRAME))
  if (other) throw new DownloadError('wrong', `By its address it is in ${other}, and not in ${ARCHIVE_FRAME}`)
}

/** `content` are the kinds that it may be of, and `site` one that it must have. */
export async function checkContent(
  inspecting: Promise<Inspection>,
  expected: { content: Inspection['content'][]; site?: string },
): Promise<Contents> {
  const found = await inspecting.catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error
    const { line, cause } = error.faults[0]!
    const where = line !== undefined && line > 1 ? ` in line ${line}` : ''
    throw new DownloadError(cause.includes('cut off') ? 'broken' : 'wrong', `It cannot be read${where}. ${cause}`)
  })
  if (!expected.content.includes(found.content))
    throw new DownloadError('wrong', `The archive sent another kind of file in its place (${found.format})`)
  if (expected.site !== undefined && !found.sites.includes(expected.site))
    throw new DownloadError('absent', 'The archive sent the file of another station in its place')
  return found
}
