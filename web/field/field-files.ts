/** The files of an adjustment's velocities, as the map shows them. */
import type { ExportOptions } from '../client/request'
import { serverFiles, SOLUTION_FORMATS, TERM_FORMATS, type FileGroup } from '../ui/export-menu'
import { count, moment } from '../ui/format'
import type { FieldSite, Velocities, View } from './field-data'
import { familyOf } from './view-params'

export const TABLE_FORMATS = { 'field-csv': 'Field as CSV', 'field-geojson': 'Field as GeoJSON' }
export const VECTOR_FORMATS = { ...TABLE_FORMATS, globk: SOLUTION_FORMATS.globk, psvelo: SOLUTION_FORMATS.psvelo }

/** Their positions and velocities together describe a motion in one frame, so no site or block can be held fixed. */
const FRAME_FORMATS = {
  sinex: SOLUTION_FORMATS.sinex,
  discontinuities: SOLUTION_FORMATS.discontinuities,
  'post-seismic': SOLUTION_FORMATS['post-seismic'],
  'seasonal-sinex': SOLUTION_FORMATS['seasonal-sinex'],
  'series-csv': 'Series as CSV',
  ...TERM_FORMATS,
}

/** They too describe one frame, and it must be one of Bernese's datums, which no plate is. */
const BERNESE_FORMATS = {
  'bernese-crd': SOLUTION_FORMATS['bernese-crd'],
  'bernese-vel': SOLUTION_FORMATS['bernese-vel'],
}

export const NO_SITES: FileGroup = { note: 'No site is in view, so there are no data to write.', files: {} }

/** A view as the route /exports takes it. */
export const optionsOf = ({ adjustment, epoch, frame, relativeTo, poleSites }: View): ExportOptions => ({
  adjustment,
  epoch,
  frame: frame === 'ADJUSTMENT' ? null : frame,
  assume: 'ITRF2020',
  relativeTo,
  poleSites,
})

export function fieldFiles(sites: FieldSite[], view: View, { frame, baseFrame, epoch }: Velocities): FileGroup[] {
  if (sites.length === 0) return [NO_SITES]
  const options = { ...optionsOf(view), sites: sites.map(({ code }) => code) }
  const held = view.relativeTo ?? (view.poleSites ? 'the block' : undefined)
  const inFrame = { ...options, relativeTo: null, poleSites: null }
  const isOnPlate = familyOf(view.frame ?? 'ADJUSTMENT') === 'plate'
  const bernese: FileGroup = {
    note: "Bernese files cannot hold a plate fixed, so they are in the adjustment's own frame.",
    files: serverFiles(BERNESE_FORMATS, { ...inFrame, frame: null }),
  }
  return [
    {
      note: `${count(sites.length, 'site')} at ${moment(epoch)}. Frame: ${frame}.`,
      files: serverFiles({ report: SOLUTION_FORMATS.report, ...VECTOR_FORMATS, csv: SOLUTION_FORMATS.csv }, options),
    },
    {
      note:
        held &&
        `These formats cannot hold ${held} fixed, so their velocities are not those on the map. Frame: ${baseFrame}.`,
      files: serverFiles(isOnPlate ? FRAME_FORMATS : { ...FRAME_FORMATS, ...BERNESE_FORMATS }, inFrame),
    },
    ...(isOnPlate ? [bernese] : []),
  ]
}
