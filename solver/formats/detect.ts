/** Tells formats by their content, and what each file is for. */
import { archiveKind } from './archive.js'
import type { FileFormat, FileRole, Sample } from './format.js'
import type { InputFile } from './input-file.js'
import { fieldsOf } from './lines.js'
import { FORMATS, type Format } from './registry.js'
import { UNREAD_FORMATS, type UnreadFormat } from './unread.js'

const TELLING_BYTES = 32_768

function sampleOf(file: InputFile): Sample {
  const lines = file
    .peek(0, TELLING_BYTES)
    .split('\n')
    .map((line) => line.slice(0, 2000).trimEnd())
  if (file.bytes.length > TELLING_BYTES) lines.pop()
  let rows: string[][] | undefined
  const someRow: Sample['someRow'] = (test) => {
    rows ??= lines.map(fieldsOf)
    return rows.some(test)
  }
  return { file, text: lines.join('\n'), someRow }
}

function identify(file: InputFile): { format?: FileFormat<Format>; unread?: UnreadFormat } {
  // Nearly all files that pass here are SINEX, and say so at once.
  if (file.peek(0, 5) === '%=SNX') return { format: FORMATS.find(({ name }) => name === 'sinex') }
  const sample = sampleOf(file)
  const unread = UNREAD_FORMATS.find(({ detect }) => detect(sample))
  return unread ? { unread } : { format: FORMATS.find(({ detect }) => detect(sample)) }
}

/** Refuses a well-known file that is not read, by its name. */
export function formatOf(file: InputFile): FileFormat<Format> | undefined {
  const { format, unread } = identify(file)
  if (unread)
    throw file.error({ cause: `The file is ${unread.title}, which epochframe does not read`, remedy: unread.remedy })
  return format
}

export const detectFormat = (file: InputFile): Format | null => identify(file).format?.name ?? null

/** What a file is for, where nobody says. */
export function roleOf(file: InputFile): FileRole {
  const format = formatOf(file)
  if (!format) throw wrongFormat(file, 'in any format that epochframe reads')
  return typeof format.role === 'string' ? format.role : format.role(file)
}

const PLACES: Record<FileRole, string> = {
  solution: 'Name it among the "inputs"',
  reference: 'Name it as "reference" in the datum',
  events: 'Name it under "events"',
  field: 'Import it, to see it on the map and to compare with it',
  companion: 'Name it in the datum\'s "reference", after the file with the positions',
}

/** Says what the file is instead, where that can be told. */
export function wrongFormat(file: InputFile, expected: string): Error {
  const format = formatOf(file)
  if (format) {
    return file.error({ line: 1, cause: `The file is ${format.title}, not ${expected}`, remedy: PLACES[roleOf(file)] })
  }
  if (archiveKind(file.bytes)) {
    const cause = 'The file is an archive, where a single file must stand'
    return file.error({ cause, remedy: 'Unpack it' })
  }
  return file.error({
    line: 1,
    cause: file.bytes.length === 0 ? 'The file is empty' : `The file is not ${expected}`,
    remedy: 'Check its content against the formats in the manual, and that it is named in the right place',
  })
}
