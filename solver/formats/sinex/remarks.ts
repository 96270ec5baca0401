/** What epochframe says in the free text of the SINEX files that it writes. The format has no field for either. */
import { saysSimulated } from '../input-file.js'
import type { Sinex } from './blocks.js'

/** The agency SIM and the word "simulated" in FILE/REFERENCE are how `epochframe simulate` marks its files. */
export const isSimulated = (sinex: Sinex): boolean =>
  /^%=SNX \S+ SIM /.test(sinex.header) || sinex.rows('FILE/REFERENCE').some(({ text }) => saysSimulated(text))

export const FRAME_REMARK = 'Frame of the estimates: '

export const statedFrame = (sinex: Sinex): string | undefined =>
  sinex.header.includes(' EPF ')
    ? sinex
        .rows('FILE/COMMENT')
        .find(({ text }) => text.startsWith(FRAME_REMARK, 1))
        ?.text.slice(1 + FRAME_REMARK.length)
        .replace(/, taking.*/, '')
    : undefined
