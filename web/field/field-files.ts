/** The field as files. Each record names its frame, and says whether it is simulated. */
import { stringify } from 'csv-stringify/browser/esm/sync'
import { AXES } from '../ui/format'
import type { FieldSite, VelocityField } from './field-data'

function recordOf(
  { code, about, kind, isDatum, longitude, latitude, vector, spanYears }: FieldSite,
  { frame, epoch, adjustment }: VelocityField,
) {
  const round = (value: number | undefined, decimals = 4): number | null =>
    value === undefined ? null : Number(value.toFixed(decimals))
  return {
    site: code,
    description: about?.description ?? null,
    kind: kind.toLowerCase(),
    datum: isDatum ? 'yes' : 'no',
    longitude_deg: round(longitude, 6),
    latitude_deg: round(latitude, 6),
    ...Object.fromEntries(AXES.map((axis) => [`velocity_${axis}_mm_yr`, round(vector?.[axis])])),
    ...Object.fromEntries(AXES.map((axis) => [`sigma_${axis}_mm_yr`, round(vector?.sigma[axis])])),
    correlation_east_north: round(vector?.ellipse.correlation),
    span_years: round(spanYears, 2),
    frame,
    reference_epoch: epoch,
    adjustment: Number(adjustment.id),
    simulated: adjustment.summary?.simulated ? 'yes' : 'no',
  }
}

export function fieldAsCsv(sites: FieldSite[], field: VelocityField): Blob {
  // Text that a spreadsheet would run as a formula gets an apostrophe in front; numbers keep their sign.
  // The rule is that of the solver's tables, which the app cannot import.
  const string = (text: string): string => (/^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(text) ? `'${text}` : text)
  const records = sites.map((site) => recordOf(site, field))
  return new Blob([stringify(records, { header: true, bom: true, cast: { string } })], { type: 'text/csv' })
}

export function fieldAsGeoJson(sites: FieldSite[], field: VelocityField): Blob {
  const features = sites.map((site) => ({
    type: 'Feature',
    geometry: { type: 'Point', coordinates: [site.longitude, site.latitude] },
    properties: recordOf(site, field),
  }))
  return new Blob([JSON.stringify({ type: 'FeatureCollection', features })], { type: 'application/geo+json' })
}
