/** The frame of a whole file, from the lines above its table or from its name. */
import { velocityFrameNamed } from '../geodesy/frames.js'
import { frameInField, frameInFileName, frameInTitle } from '../geodesy/stated-frames.js'
import { quoted } from '../support/wording.js'
import type { InputFile } from './input-file.js'

const MARKED = /(?:^\W*|\breference )frame\s*[:=,;\t]\s*(.*?)[\s,;"]*$/i
/** A title often names the frame that a field was rotated from. */
const DERIVED = /\b(?:rotat|transform|convert)/i

/** Velocities with a motion taken out are not in the frame that their description mentions. */
const LESS_A_MOTION = /relative|Eurasia|rigid block|\bless\b/i

const identityOf = (frame: string): string => velocityFrameNamed(frame) ?? frame.toUpperCase()

/** A line like "Frame: IGS14" goes before a mention in free text, which counts only where it leaves no doubt. */
export function frameAbove(file: InputFile, lines: readonly string[]): string | undefined {
  const marked = lines.map((line) => MARKED.exec(line)?.[1]).find((text) => text !== undefined)
  if (marked !== undefined) {
    const name = marked.replace(/^[\s,;"]+/, '')
    return velocityFrameNamed(name) || LESS_A_MOTION.test(name) ? name : (frameInTitle(name) ?? frameInField(name))
  }
  const title = lines.join(' ')
  const frame = frameInTitle(title)
  if (frame === undefined) return undefined
  const mentioned = title.split(/[\s,;]+/).flatMap((word) => frameInTitle(word) ?? [])
  const known = new Set(mentioned.flatMap((name) => velocityFrameNamed(name) ?? []))
  if (known.size <= 1 && !DERIVED.test(title)) return frame
  file.warn(`The title names ${quoted(frame)}, but leaves open whether that is the frame. State the frame yourself`)
  return undefined
}

/** What the content states, or else the name. */
export function frameOfFile(file: InputFile, inContent: string | undefined): string | undefined {
  const inName = frameInFileName(file.name)
  if (inContent !== undefined && inName !== undefined && identityOf(inContent) !== identityOf(inName)) {
    file.warn(`The file states the frame ${quoted(inContent)}, which is used, and its name says ${quoted(inName)}`)
  }
  return inContent ?? inName
}
