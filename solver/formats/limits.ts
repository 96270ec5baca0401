/** What one file may ask of the machine. docs/formats.md states the same figures. */

/** Of a file or an archive, unpacked. Past this, offsets no longer fit the 32-bit integers of the matrix reader. */
const MAX_FILE_BYTES = 2 ** 31 - 1
/** Of text that is read line by line: any format but SINEX, and any SINEX block but a matrix. */
export const MAX_TEXT_BYTES = 200e6
export const MAX_ARCHIVE_MEMBERS = 100_000
/** Of an events table: its rows, and the characters of each. */
export const MAX_EVENT_ROWS = 100_000
export const MAX_EVENT_ROW_LENGTH = 10_000

/** Coordinates shrink to a tenth at best, and a matrix of zeros to a thirtieth. */
const MAX_EXPANSION = 100
const ALWAYS_ALLOWED_BYTES = 64e6

export const mostUnpackedBytes = (packedBytes: number): number =>
  Math.min(MAX_FILE_BYTES, Math.max(ALWAYS_ALLOWED_BYTES, MAX_EXPANSION * packedBytes))

export const TOO_LARGE = {
  cause: `It unpacks to more than the limit, which is 2 GB and at most ${MAX_EXPANSION} times its packed size`,
  remedy: 'Check that it is the right file, or split it',
}
