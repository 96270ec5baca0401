/** What the free text of a SINEX file says: its frame, and whether it is simulated. The format has no field for either. */
import { frameInField, frameInFileName, frameInTitle } from '../../geodesy/stated-frames.js'
import { saysSimulated } from '../input-file.js'
import type { Sinex } from './blocks.js'

/** The agency SIM and the word "simulated" in FILE/REFERENCE are how `epochframe simulate` marks its files. */
export const isSimulated = (sinex: Sinex): boolean =>
  /^%=SNX \S+ SIM /.test(sinex.header) || sinex.rows('FILE/REFERENCE').some(({ text }) => saysSimulated(text))

export const FRAME_REMARK = 'Frame of the estimates: '

/** The text of the lines of FILE/REFERENCE that have this keyword. */
const referenceText = (sinex: Sinex, keyword: RegExp): string =>
  sinex
    .rows('FILE/REFERENCE')
    .filter(({ text }) => keyword.test(text))
    .map(({ text }) => text.replace(keyword, ''))
    .join(' ')

/** From the remark that epochframe writes, or from the line REFERENCE FRAME that some producers add. */
export function statedFrame(sinex: Sinex): string | undefined {
  const comments = sinex.header.includes(' EPF ') ? sinex.rows('FILE/COMMENT') : []
  const own = comments.find(({ text }) => text.startsWith(FRAME_REMARK, 1))
  if (own) return own.text.slice(1 + FRAME_REMARK.length).replace(/, taking.*/, '')
  const text = referenceText(sinex, /^\s*REFERENCE[ _]FRAME\s*:?/i)
  return text === '' ? undefined : (frameInTitle(text) ?? frameInField(text))
}

/** From the file's name, or else from how it describes itself. A description is often that of the file it was made from. */
export const describedFrame = (sinex: Sinex): string | undefined =>
  frameInFileName(sinex.file.name) ?? frameInTitle(referenceText(sinex, /^\s*(OUTPUT|DESCRIPTION)\b/i))

export const isFromBernese = (sinex: Sinex): boolean => /bernese/i.test(referenceText(sinex, /^\s*SOFTWARE\b/i))
