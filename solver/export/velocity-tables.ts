/** The velocity field for GLOBK, GMT and GIS programs. */
import { GLOBK_FRAME_REMARK } from '../formats/fields/globk.js'
import { ascii } from '../formats/sinex/write.js'
import { isoOf } from '../geodesy/time.js'
import { scaled, type Vector3 } from '../geodesy/vector.js'
import { velocityRecord } from '../report/tables.js'
import type { SiteResult } from '../domain/result.js'
import { listOf } from '../support/wording.js'
import { checkCodes, columns } from './text.js'
import type { View } from './view.js'

interface Row {
  site: SiteResult
  /** In mm/yr. */
  rates: Vector3
  sigmas: Vector3
  correlation: number
}

function table(view: View, mark: string, headings: string[], lineOf: (row: Row) => string): string {
  const moving = view.sites.filter(({ velocity }) => velocity)
  const still = view.sites.filter(({ velocity }) => !velocity).map(({ code }) => code)
  const comments = [
    view.title,
    GLOBK_FRAME_REMARK + view.frame,
    `Reference epoch: ${isoOf(view.referenceEpoch)}`,
    ...(still.length > 0 ? [`Left out, for want of a velocity: ${listOf(still, Infinity)}`] : []),
    ...headings,
  ]
  const mm = (vector: Vector3): Vector3 => scaled(vector, 1000)
  const lines = moving.map((site) =>
    lineOf({
      site,
      rates: mm(site.velocityEnu!),
      sigmas: mm(site.velocityEnuSigma!),
      correlation: site.velocityEllipse!.correlation,
    }),
  )
  return [...comments.map((comment) => `${mark} ${ascii(comment)}`), ...lines, ''].join('\n')
}

/** The columns "Adj." count from an a priori velocity, which here is zero. */
export function globkTable(view: View): string {
  checkCodes(view.sites, 8, 'GLOBK')
  const headings = [
    '   Long.      Lat.        E & N Rate        E & N Adj.        E & N +-     RHO    H Rate   H adj.      +- SITE',
    '   (deg)     (deg)          (mm/yr)           (mm/yr)          (mm/yr)                   (mm/yr)',
  ]
  return table(view, '*', headings, ({ site, rates: [east, north, up], sigmas: [se, sn, su], correlation }) =>
    [
      columns([(site.longitude + 360) % 360, site.latitude], 10, 5),
      columns([east, north, east, north, se, sn], 9, 3),
      columns([correlation], 7, 3),
      columns([up, up, su], 9, 3),
      ` ${site.code.length === 4 ? `${site.code}_GPS` : site.code}`,
    ].join(''),
  )
}

/** For `gmt velo -Se`. */
export function psveloTable(view: View): string {
  const headings = ['lon lat east north sigma_east sigma_north correlation site (degrees, mm/yr, one sigma)']
  return table(view, '#', headings, ({ site, rates: [east, north], sigmas: [se, sn], correlation }) => {
    const numbers = columns([site.longitude, site.latitude], 11, 5) + columns([east, north, se, sn, correlation], 9, 3)
    return `${numbers} ${ascii(site.code).replaceAll(' ', '_')}`
  })
}

export function geoJson(view: View): string {
  const { frame, simulated } = view
  const features = view.sites.map((site) => ({
    type: 'Feature',
    geometry: { type: 'Point', coordinates: [site.longitude, site.latitude] },
    properties: velocityRecord(site, view),
  }))
  const stated = { frame, referenceEpoch: isoOf(view.referenceEpoch), simulated }
  return `${JSON.stringify({ type: 'FeatureCollection', ...stated, features })}\n`
}
