/** The nodes of a grid, which lie at whole multiples of its spacing in latitude and longitude. */
import type { Area, FieldSite, GridOptions } from '../../domain/continuous-field.js'
import type { Place } from '../../domain/deformation.js'
import { toGeodetic } from '../../geodesy/ellipsoid.js'
import { InputError } from '../../support/errors.js'

export const MOST_GRID_NODES = 40_000
const USUAL_NODES = 2500
const ROUND_SPACINGS_DEG = [1e-5, 1e-4, 1e-3, 0.01, 0.1, 1, 10].flatMap((unit) =>
  [1, 2, 2.5, 5].map((factor) => tidy(factor * unit)),
)

export interface GridLayout {
  area: Area
  spacingDeg: number
  /** In rows from south to north, with longitudes from −180 to 180. */
  places: Place[]
}

/** Without the last digits that a product of decimal fractions leaves. */
function tidy(degrees: number): number {
  return Number(degrees.toFixed(9)) + 0
}

export function layOutGrid(sites: readonly FieldSite[], options: GridOptions): GridLayout {
  const wanted = options.area ? unwrapped(options.area) : areaAround(sites)
  const smallestFor = (nodes: number): number =>
    ROUND_SPACINGS_DEG.find((step) => linesOf(wanted, step).nodes <= nodes)!
  const spacingDeg = options.spacingDeg ?? smallestFor(USUAL_NODES)
  const { firstRow, firstColumn, rows, columns, nodes } = linesOf(wanted, spacingDeg)
  if (!(spacingDeg >= ROUND_SPACINGS_DEG[0]! && spacingDeg <= 90 && nodes <= MOST_GRID_NODES)) {
    throw new InputError({
      cause: `A grid has at most ${MOST_GRID_NODES} nodes, so this area cannot have a spacing of ${spacingDeg} degrees`,
      remedy: `Give a spacing from ${smallestFor(MOST_GRID_NODES)} to 90, or a smaller area`,
    })
  }
  const latitudes = Array.from({ length: rows }, (_, i) => tidy((firstRow + i) * spacingDeg))
  const longitudes = Array.from({ length: columns }, (_, i) => tidy((firstColumn + i) * spacingDeg))
  return {
    area: { west: longitudes[0]!, south: latitudes[0]!, east: longitudes.at(-1)!, north: latitudes.at(-1)! },
    spacingDeg,
    places: latitudes.flatMap((latitude) =>
      longitudes.map((longitude) => ({ latitude, longitude: tidy(longitude - 360 * Math.round(longitude / 360)) })),
    ),
  }
}

/** The lines that cover an area, but none beyond a pole and no meridian twice. */
function linesOf({ west, south, east, north }: Area, spacing: number) {
  const lastPossibleRow = Math.floor(tidy(90 / spacing))
  const firstRow = Math.max(-lastPossibleRow, Math.floor(tidy(south / spacing)))
  const lastRow = Math.min(lastPossibleRow, Math.ceil(tidy(north / spacing)))
  const firstColumn = Math.floor(tidy(west / spacing))
  const columns = Math.min(Math.ceil(tidy(east / spacing)) - firstColumn + 1, Math.ceil(tidy(360 / spacing)))
  const rows = lastRow - firstRow + 1
  return { firstRow, firstColumn, rows, columns, nodes: rows * columns }
}

function unwrapped(area: Area): Area {
  const { west, south, east, north } = area
  if (south >= -90 && south <= north && north <= 90 && Math.abs(west) <= 360 && Math.abs(east) <= 360)
    return { ...area, east: east < west ? east + 360 * Math.ceil((west - east) / 360) : east }
  throw new InputError({
    cause: `West ${west}, south ${south}, east ${east} and north ${north} bound no area`,
    remedy: 'Give degrees in that order, with the south below the north',
  })
}

/** It leaves out the widest range of longitudes that has no site. */
function areaAround(sites: readonly FieldSite[]): Area {
  const places = sites.map(({ position }) => toGeodetic(position))
  const latitudes = places.map(({ latitude }) => latitude)
  const longitudes = places.map(({ longitude }) => longitude).sort((a, b) => a - b)
  const gapsBefore = longitudes.map((longitude, i) => longitude - (longitudes[i - 1] ?? longitudes.at(-1)! - 360))
  const widest = Math.max(...gapsBefore)
  const west = longitudes[gapsBefore.indexOf(widest)]!
  return { west, south: Math.min(...latitudes), east: west + 360 - widest, north: Math.max(...latitudes) }
}
