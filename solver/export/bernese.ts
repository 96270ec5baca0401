/** Bernese CRD and VEL. They have one line for a station and one epoch for all. */
import type { SiteAtEpoch } from '../analysis/sites-at-epoch.js'
import { ELLIPSOID_ONLY, GENERAL_DATUM } from '../formats/references/bernese-table.js'
import { ascii } from '../formats/sinex/write.js'
import { frameNamed } from '../geodesy/frames.js'
import { isUnnamedFrame } from '../geodesy/stated-frames.js'
import { DAY_MS, isoOf } from '../geodesy/time.js'
import type { Vector3 } from '../geodesy/vector.js'
import { InputError } from '../support/errors.js'
import { checkCodes, columns, remarkOn } from './text.js'
import { remarksOn } from './vector-table.js'
import type { View } from './view.js'

/** A site without a velocity is written if it was observed this near to the epoch. */
const SAME_EPOCH_MS = 7 * DAY_MS

/** The IGS realisations that Bernese has as datums of their own, in its spelling. */
const IGS_DATUMS = ['IGS97', 'IGS00', 'IGb00', 'IGS05', 'IGS08', 'IGb08', 'IGS14', 'IGb14', 'IGS20', 'IGb20']

/** Bernese looks the name up in its list of datums, and stops at one that is not there. */
function datumOf({ field, frame }: View): string {
  const name = field.change?.to ?? frame
  const datum = IGS_DATUMS.find((known) => known.toUpperCase() === name.trim().toUpperCase()) ?? frameNamed(name)
  if (datum) return datum
  if (isUnnamedFrame(name)) return GENERAL_DATUM
  throw new InputError({
    cause: `A Bernese file must name an ITRF or an ETRF as its datum, and this frame is none (${frame})`,
    remedy: field.change
      ? 'Choose an ITRF or an ETRF as the frame'
      : 'State such a frame in the settings and adjust again, or export in one and name the frame to assume',
  })
}

/** `valuesOf` gives nothing for a site that is left out. */
function berneseFile(view: View, header: string, valuesOf: (site: SiteAtEpoch) => Vector3 | undefined): string {
  checkCodes(view.sites, 16, 'Bernese')
  const epoch = isoOf(view.epoch).slice(0, 19).replace('T', ' ')
  const rows = view.sites.filter(valuesOf).map((state, i) => {
    const { code, domes } = state.site
    const name = code.length === 4 && domes ? `${code} ${domes}` : code
    // The number has three columns and is only a count, so it may start again.
    return `${String((i % 999) + 1).padStart(3)}  ${name.padEnd(16)}${columns(valuesOf(state)!, 15, 5)}    A`
  })
  const datum = datumOf(view)
  const missing = view.sites.filter((state) => !valuesOf(state))
  return [
    view.title,
    '-'.repeat(80),
    `LOCAL GEODETIC DATUM: ${datum.padEnd(16)}  EPOCH: ${epoch}`,
    '',
    header,
    '',
    ...rows,
    '',
    ascii(`Frame: ${view.frame}`),
    ...(datum === GENERAL_DATUM ? [ELLIPSOID_ONLY] : []),
    ...remarkOn(missing, 'Left out, for want of a velocity'),
    ...remarksOn(view.vectors),
    '',
  ].join('\n')
}

export const berneseCoordinates = (view: View): string =>
  berneseFile(
    view,
    'NUM  STATION NAME           X (M)          Y (M)          Z (M)     FLAG',
    ({ epoch, position }) => (Math.abs(epoch - view.epoch) < SAME_EPOCH_MS ? position : undefined),
  )

export const berneseVelocities = (view: View): string =>
  berneseFile(
    view,
    'NUM  STATION NAME           VX (M/Y)       VY (M/Y)       VZ (M/Y)  FLAG   PLATE',
    ({ velocity }) => velocity?.xyz,
  )
