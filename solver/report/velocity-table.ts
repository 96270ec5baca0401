/** velocities.csv: each site at one epoch. */
import { isCurved } from '../analysis/segments.js'
import type { SiteAtEpoch } from '../analysis/sites-at-epoch.js'
import { csvLines, type Cell } from '../formats/csv.js'
import { toGeodetic } from '../geodesy/ellipsoid.js'
import { isoOf } from '../geodesy/time.js'
import { minus, plus, type Vector3 } from '../geodesy/vector.js'
import { enu, mm, mm3, provenance, rounded, type Provenance } from './cells.js'
import { noiseModelOf } from './noise-model.js'

type Columns = [headings: string[], cellsOf: (state: SiteAtEpoch, of: Provenance) => Cell[]]

const COLUMNS: Columns[] = [
  [['site', 'kind'], ({ site }) => [site.code, site.kind]],
  [
    ['longitude_deg', 'latitude_deg', 'height_m'],
    ({ position }) => {
      const { longitude, latitude, height } = toGeodetic(position)
      return [rounded(longitude, 6), rounded(latitude, 6), rounded(height, 3)]
    },
  ],
  [enu('velocity', 'mm_yr'), ({ velocity }) => mm3(velocity?.enu)],
  [enu('sigma', 'mm_yr'), ({ velocity }) => mm3(velocity?.enuSigma)],
  [['correlation_east_north'], ({ velocity }) => [rounded(velocity?.ellipse.correlation, 4)]],
  [['ellipse_major_mm_yr'], ({ velocity }) => [mm(velocity?.ellipse.semiMajor)]],
  [['ellipse_minor_mm_yr'], ({ velocity }) => [mm(velocity?.ellipse.semiMinor)]],
  [['ellipse_azimuth_deg'], ({ velocity }) => [rounded(velocity?.ellipse.azimuthDeg, 1)]],
  [['epoch'], ({ epoch }) => [isoOf(epoch)]],
  [['x_m', 'y_m', 'z_m'], ({ position }) => position.map((value) => rounded(value, 6))],
  [['first_epoch', 'last_epoch', 'points'], ({ site }) => [site.firstEpoch, site.lastEpoch, site.points]],
  [enu('wrms', 'mm'), ({ site }) => mm3(site.wrmsEnu)],
  [['frame', 'simulated'], (_, of) => provenance(of)],
  [['sigmas'], ({ site }) => [noiseModelOf(site)]],
  [['velocities'], ({ period }) => [period.count]],
  [
    ['velocity_from', 'velocity_until'],
    ({ period }) => [period.start, period.end].map((edge) => (edge === null ? null : isoOf(edge))),
  ],
  [['nonlinear_motion'], ({ site }) => [site.events.some(isCurved) ? 'yes' : 'no']],
  [enu('midas', 'mm_yr'), (state) => mm3(midasBeside(state))],
  [enu('midas_sigma', 'mm_yr'), ({ site }) => mm3(site.midas?.velocityEnuSigma)],
  [['midas_disagrees'], ({ site }) => [site.midas && (site.midas.disagrees ? 'yes' : 'no')]],
]

/** In the row's frame and at its epoch, both of which change the two velocities alike. */
const midasBeside = ({ site: { midas, velocityEnu }, velocity }: SiteAtEpoch): Vector3 | undefined =>
  midas && velocityEnu && velocity ? plus(velocity.enu, minus(midas.velocityEnu, velocityEnu)) : undefined

const HEADINGS = COLUMNS.flatMap(([headings]) => headings)

const rowOf = (site: SiteAtEpoch, of: Provenance): Cell[] => COLUMNS.flatMap(([, cellsOf]) => cellsOf(site, of))

export const velocityTable = (sites: readonly SiteAtEpoch[], of: Provenance): string =>
  csvLines([HEADINGS, ...sites.map((site) => rowOf(site, of))])

/** A row of that table, by its headings. */
export const velocityRecord = (site: SiteAtEpoch, of: Provenance): Record<string, Cell> =>
  Object.fromEntries(rowOf(site, of).map((cell, i) => [HEADINGS[i]!, cell]))
