/** The grid of a continuous field as CSV and as GeoJSON. Masked nodes are left out. */
import type { FieldData, FieldGrid, FieldModel, FieldValue, StrainRate } from '../domain/continuous-field.js'
import { csvLines, type Cell } from '../formats/csv.js'
import { mm, provenance, rounded } from '../report/cells.js'

export interface GriddedField {
  data: Pick<FieldData, 'frame' | 'epoch' | 'simulated'>
  model: FieldModel
  grid: FieldGrid
}

type Column = [heading: string, cellOf: (node: FieldValue) => Cell]

const STRAIN_RATES = {
  strain_east_east: 'eastEast',
  strain_north_north: 'northNorth',
  strain_east_north: 'eastNorth',
  greatest: 'greatest',
  least: 'least',
  dilatation: 'dilatation',
  shear: 'shear',
} as const

const nanostrain =
  (key: keyof StrainRate): Column[1] =>
  ({ strain }) =>
    strain && rounded(1e9 * strain[key], 3)

/** The first seven are those that `gmt velo -Se` takes. */
const COLUMNS: Column[] = [
  ['longitude_deg', ({ longitude }) => longitude],
  ['latitude_deg', ({ latitude }) => latitude],
  ['velocity_east_mm_yr', ({ horizontal }) => mm(horizontal?.east)],
  ['velocity_north_mm_yr', ({ horizontal }) => mm(horizontal?.north)],
  ['sigma_east_mm_yr', ({ horizontal }) => mm(horizontal?.eastSigma)],
  ['sigma_north_mm_yr', ({ horizontal }) => mm(horizontal?.northSigma)],
  ['correlation_east_north', ({ horizontal }) => rounded(horizontal?.correlation, 4)],
  ['velocity_up_mm_yr', ({ vertical }) => mm(vertical?.up)],
  ['sigma_up_mm_yr', ({ vertical }) => mm(vertical?.upSigma)],
  ...Object.entries(STRAIN_RATES).flatMap(([name, key]): Column[] => [
    [`${name}_nanostrain_yr`, nanostrain(key)],
    [`sigma_${name}_nanostrain_yr`, nanostrain(`${key}Sigma`)],
  ]),
  ['azimuth_deg', ({ strain }) => rounded(strain?.azimuthDeg, 2)],
  ['sigma_azimuth_deg', ({ strain }) => rounded(strain?.azimuthDegSigma, 2)],
  ['nearest_site_km', ({ siteDistance }) => rounded(siteDistance / 1000, 3)],
]

/** A masked value is NaN, because GMT skips an empty cell and reads the next one in its place. */
export function gridCsv({ data, grid }: GriddedField): string {
  const shared = [grid.spacingDeg, data.epoch, ...provenance(data)]
  return csvLines([
    [...COLUMNS.map(([heading]) => heading), 'spacing_deg', 'epoch', 'frame', 'simulated'],
    ...grid.nodes.map((node) => [...COLUMNS.map(([, cellOf]) => cellOf(node) ?? 'NaN'), ...shared]),
  ])
}

/** A point for each node. `model` is as the library has it, in metres and years. */
export function gridGeoJson({ data, model, grid }: GriddedField): string {
  const { frame, epoch: referenceEpoch, simulated } = data
  const { spacingDeg } = grid
  const features = grid.nodes.map((node) => ({
    type: 'Feature',
    geometry: { type: 'Point', coordinates: [node.longitude, node.latitude] },
    properties: Object.fromEntries(COLUMNS.map(([heading, cellOf]) => [heading, cellOf(node)])),
  }))
  return `${JSON.stringify({ type: 'FeatureCollection', frame, referenceEpoch, simulated, spacingDeg, model, features })}\n`
}

export const GRID_WRITERS = { 'grid-csv': gridCsv, 'grid-geojson': gridGeoJson }
export type GridFormat = keyof typeof GRID_WRITERS
export const GRID_FORMATS = Object.keys(GRID_WRITERS) as GridFormat[]
