/** Bernese CRD and VEL. They have one line for a station and one epoch for all, so each gets its segment of that epoch. */
import { segmentsOf, validAt } from '../analysis/segments.js'
import { Trajectory } from '../analysis/trajectory.js'
import { ascii } from '../formats/sinex/write.js'
import { frameNamed } from '../geodesy/frames.js'
import { DAY_MS, isoOf } from '../geodesy/time.js'
import { plus, type Vector3 } from '../geodesy/vector.js'
import type { SiteResult } from '../domain/result.js'
import { listOf } from '../support/wording.js'
import { checkCodes, columns } from './text.js'
import type { View } from './view.js'

function berneseFile(view: View, sites: SiteResult[], header: string, valuesOf: (site: SiteResult) => Vector3): string {
  checkCodes(view.sites, 16, 'Bernese')
  const epoch = isoOf(view.referenceEpoch).slice(0, 19).replace('T', ' ')
  const rows = sites.map((site, i) => {
    const name = site.code.length === 4 && site.domes ? `${site.code} ${site.domes}` : site.code
    // The number has three columns and is only a count, so it may start again.
    return `${String((i % 999) + 1).padStart(3)}  ${name.padEnd(16)}${columns(valuesOf(site), 15, 5)}    A`
  })
  const missing = view.sites.filter((site) => !sites.includes(site)).map(({ code }) => code)
  return [
    view.title,
    '-'.repeat(80),
    `LOCAL GEODETIC DATUM: ${(frameNamed(view.frame) ? view.frame : 'see below').padEnd(16)}  EPOCH: ${epoch}`,
    '',
    header,
    '',
    ...rows,
    '',
    ascii(`Frame: ${view.frame}`),
    ...(missing.length > 0 ? [`Left out, for want of a velocity: ${listOf(missing, Infinity)}`] : []),
    '',
  ].join('\n')
}

/** Where each site is at the reference epoch, with its events and without its seasonal terms. */
export function berneseCoordinates(view: View): string {
  const { referenceEpoch } = view
  const sites = view.sites.filter(
    ({ velocity, epoch }) => velocity ?? Math.abs(Date.parse(epoch) - referenceEpoch) < 7 * DAY_MS,
  )
  const terms = { velocity: true, seasonal: false, events: true }
  const header = 'NUM  STATION NAME           X (M)          Y (M)          Z (M)     FLAG'
  return berneseFile(view, sites, header, (site) =>
    plus(site.position, new Trajectory(site, referenceEpoch).motion(referenceEpoch, terms)),
  )
}

export function berneseVelocities(view: View): string {
  const header = 'NUM  STATION NAME           VX (M/Y)       VY (M/Y)       VZ (M/Y)  FLAG   PLATE'
  const sites = view.sites.filter(({ velocity }) => velocity)
  return berneseFile(view, sites, header, (site) => validAt(segmentsOf(site), view.referenceEpoch).velocity!)
}
