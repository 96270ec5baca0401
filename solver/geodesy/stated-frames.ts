/**
 * The frame that a file states, in a field, a title or its name. Each function returns the file's own spelling, also of
 * a frame that cannot be transformed, so that such a file is never taken to be in another one.
 */
import { frameNamed } from './frames.js'
import { PLATE_SPELLINGS } from './plates.js'

const NO_FRAME =
  /^(?:[-?*_\s]*|unknown|unkn?|undefined|unspecified|not (?:stated|specified|known|given)|none|null|nan|n\/a)$/i

/** From a field that holds nothing but the frame. Undefined where it is blank or says "Unknown" or the like. */
export function frameInField(text: string | undefined): string | undefined {
  const name = text?.trim().replace(/\s+/g, ' ')
  return name === undefined || NO_FRAME.test(name) ? undefined : name
}

/** How a result calls a frame that nobody has named: by the files that define it. */
export const unnamedFrameOf = (files: string): string => `that of ${files}`
export const isUnnamedFrame = (frame: string): boolean => frame.startsWith(unnamedFrameOf(''))

const ITRF_OR_ETRF = String.raw`[IE]TRF[ _-]?(?:20|19)?\d\d(?:-u20\d\d)?`
/** Two digits only, and no P after them: igs2014.snx is a GPS week, and igs20P2131.snx is one of the year 2020. */
const IGS = String.raw`IG[SBC][ _-]?(?:9[467]|0[058]|14|20)(?!P\d)`
/** Frames that move with a continent, and for which there are no parameters here. */
const REGIONAL = String.raw`ETRS[ _-]?89|NAD[ _-]?83|GDA(?:94|2020)|NZGD2000|JGD20\d\d|SIRGAS(?:95|2000)|NAM(?:08|14|20)|ANT(?:14|20)|IGSR3`
const MENTION = new RegExp(String.raw`(?<![A-Z])(?:${ITRF_OR_ETRF}|${IGS}|${REGIONAL})(?!\d)`, 'gi')

const PLATE = PLATE_SPELLINGS.map(([, spelling]) => spelling).join('|')
const FIXED_PLATE = new RegExp(
  String.raw`(?<![A-Z])(?:(${PLATE})(?:[ _-]plate)?[ _-]fixed|(?:relative to|respect to|w\.?r\.?t\.?|fixed)[ _-](?:the )?(?:stable |fixed )?(${PLATE}))(?![A-Z])`,
  'i',
)

/** From free text: the first frame that it mentions, with the plate if it says that one is held fixed. */
export function frameInTitle(text: string): string | undefined {
  const mentions: string[] = text.match(MENTION) ?? []
  const [first] = mentions
  // ETRS89 is the system, and an ETRF beside it says which realisation is meant.
  const frame = /^ETRS/i.test(first ?? '') ? (mentions.find((name) => /^ETRF/i.test(name)) ?? first) : first
  const fixed = FIXED_PLATE.exec(text)
  const plate = fixed?.[1] ?? fixed?.[2]
  if (plate === undefined || frame === undefined) return frame ?? (plate && `${plate}-fixed`)
  const movesWithPlate = !frameNamed(frame)?.startsWith('ITRF')
  return movesWithPlate ? frame : `${plate}-fixed ${frame}`
}

/** SITE.EU.tenv3, SITE.NA12.txyz2 and midas.EU.txt. NGL's plates are those of Kreemer et al. (2014), not the ITRF's. */
const NGL_PLATE = /^(?:\w{4}\.([A-Z]{2}|NA12)\.(?:tenv3?|txyz2|kenv)|midas\.([A-Z]{2}|NA12)\.txt)\b/i
/** The combined solutions of the EUREF Permanent Network under their long names: daily, weekly and multi-year. */
const EPN_PRODUCT = /^EUR0(?:OPS|E03)SNX_\d{7}/i

/** From the name of a file, with or without its folders, which do not count. */
export function frameInFileName(path: string): string | undefined {
  const name = path.split(/[/\\]/).at(-1)!
  const ngl = NGL_PLATE.exec(name)
  if (ngl) return `${(ngl[1] ?? ngl[2])!.toUpperCase()}-fixed (NGL)`
  return frameInTitle(name) ?? (EPN_PRODUCT.test(name) ? 'IGS20' : undefined)
}
