/** The velocity field for GLOBK, GMT, GIS programs and spreadsheets. */
import { GLOBK_FRAME_REMARK } from '../formats/fields/globk.js'
import { ascii } from '../formats/sinex/write.js'
import { toGeodetic } from '../geodesy/ellipsoid.js'
import { isoOf } from '../geodesy/time.js'
import { scaled, type Vector3 } from '../geodesy/vector.js'
import { velocityRecord, velocityTable } from '../report/velocity-table.js'
import { checkCodes, columns } from './text.js'
import { remarkOn, type View } from './view.js'

interface Row {
  code: string
  longitude: number
  latitude: number
  /** In mm/yr. */
  rates: Vector3
  sigmas: Vector3
  correlation: number
}

function table(view: View, mark: string, headings: string[], lineOf: (row: Row) => string): string {
  const still = view.sites.filter(({ velocity }) => !velocity)
  const comments = [
    view.title,
    GLOBK_FRAME_REMARK + view.frame,
    `Reference epoch: ${isoOf(view.epoch)}`,
    ...remarkOn(still, 'Left out, for want of a velocity'),
    ...view.remarks,
    ...headings,
  ]
  const lines = view.sites.flatMap(({ site, position, velocity }) => {
    if (!velocity) return []
    const { longitude, latitude } = toGeodetic(position)
    return lineOf({
      code: site.code,
      longitude,
      latitude,
      rates: scaled(velocity.enu, 1000),
      sigmas: scaled(velocity.enuSigma, 1000),
      correlation: velocity.ellipse.correlation,
    })
  })
  return [...comments.map((comment) => `${mark} ${ascii(comment)}`), ...lines, ''].join('\n')
}

/** The columns "Adj." count from an a priori velocity, which here is zero. */
export function globkTable(view: View): string {
  checkCodes(view.sites, 8, 'GLOBK')
  const headings = [
    '   Long.      Lat.        E & N Rate        E & N Adj.        E & N +-     RHO    H Rate   H adj.      +- SITE',
    '   (deg)     (deg)          (mm/yr)           (mm/yr)          (mm/yr)                   (mm/yr)',
  ]
  return table(view, '*', headings, ({ code, longitude, latitude, rates: [east, north, up], sigmas, correlation }) =>
    [
      columns([(longitude + 360) % 360, latitude], 10, 5),
      columns([east, north, east, north, sigmas[0], sigmas[1]], 9, 3),
      columns([correlation], 7, 3),
      columns([up, up, sigmas[2]], 9, 3),
      ` ${code.length === 4 ? `${code}_GPS` : code}`,
    ].join(''),
  )
}

/** For `gmt velo -Se`. */
export function psveloTable(view: View): string {
  const headings = ['lon lat east north sigma_east sigma_north correlation site (degrees, mm/yr, one sigma)']
  return table(view, '#', headings, ({ code, longitude, latitude, rates: [east, north], sigmas, correlation }) => {
    const place = columns([longitude, latitude], 11, 5)
    const numbers = columns([east, north, sigmas[0], sigmas[1], correlation], 9, 3)
    return `${place}${numbers} ${ascii(code).replaceAll(' ', '_')}`
  })
}

export function geoJson(view: View): string {
  const { frame, simulated } = view
  const features = view.sites.map((site) => {
    const { longitude, latitude } = toGeodetic(site.position)
    return {
      type: 'Feature',
      geometry: { type: 'Point', coordinates: [longitude, latitude] },
      properties: velocityRecord(site, view),
    }
  })
  const referenceEpoch = isoOf(view.epoch)
  return `${JSON.stringify({ type: 'FeatureCollection', frame, referenceEpoch, simulated, features })}\n`
}

export const csvTable = (view: View): string => velocityTable(view.sites, view)
