/** The tables of the sites' positions and of their data. */
import { positionState } from '../../analysis/site-state.js'
import type { SiteAtEpoch } from '../../analysis/sites-at-epoch.js'
import { WITHOUT_SEASONS } from '../../analysis/trajectory.js'
import { toGeodetic } from '../../geodesy/ellipsoid.js'
import { sigmaOf } from '../../geodesy/error-ellipse.js'
import { isPlate, PLATES } from '../../geodesy/plates.js'
import { isoOf } from '../../geodesy/time.js'
import { vector3, type Vector3 } from '../../geodesy/vector.js'
import type { Content } from './markup.js'
import { day, decimalsFor, fixed, moment, whole } from './numbers.js'
import type { Report, Section } from './report-data.js'
import { mmColumns, siteColumn, table, type Column } from './table.js'
import { sigmasInWords } from './velocity-table.js'

type Position = SiteAtEpoch & { sigmasEnu: Vector3 }

async function positionsOf({ source, result, sites }: Report): Promise<Position[]> {
  const referenceEpoch = Date.parse(result.referenceEpoch)
  const positions: Position[] = []
  // One by one, since all sites' rows together are the whole covariance.
  for (const state of sites) {
    const rows = await source.covarianceRows(state.code)
    const query = { epoch: state.epoch, terms: WITHOUT_SEASONS, referenceEpoch, change: undefined }
    const { covarianceEnu } = positionState({ site: state.site, rows }, undefined, query)!
    positions.push({ ...state, sigmasEnu: vector3((axis) => sigmaOf(covarianceEnu[4 * axis]!)) })
  }
  return positions
}

function positionTable(report: Report, rows: Position[]): Content {
  const { frame, change } = report.field
  const plate = change && isPlate(change.to) ? PLATES[change.to] : undefined
  const decimals = decimalsFor(
    rows.flatMap(({ sigmasEnu }) => sigmasEnu),
    1,
  )
  return table<Position>(report, {
    id: 'positions',
    title: 'Positions',
    note: [
      `Frame: ${frame}`,
      plate && `, which coincides with ${plate.frame} at ${moment(report.result.referenceEpoch)} UTC`,
      '. A position holds all events up to its epoch, and no seasonal terms. Heights are above the GRS 80 ellipsoid. ',
      sigmasInWords(report),
    ],
    columns: [
      siteColumn(report, ({ code }) => code),
      { heading: 'Epoch (UTC)', style: 'word', cellOf: ({ epoch }) => moment(isoOf(epoch)) },
      ...['X', 'Y', 'Z'].map((axis, i): Column<Position> => ({
        heading: `${axis} (m)`,
        cellOf: ({ position }) => fixed(position[i], 4),
      })),
      { heading: 'Height (m)', cellOf: ({ position }) => fixed(toGeodetic(position).height, 3) },
      ...mmColumns<Position>('Sigma (mm)', ({ sigmasEnu }) => sigmasEnu, decimals),
    ],
    rows,
  })
}

function dataTable(report: Report): Content {
  return table<SiteAtEpoch>(report, {
    id: 'data',
    title: 'Data and fit',
    note: 'A point is one site in one solution. The rejected points are among the points, and the excluded ones are not.',
    columns: [
      siteColumn(report, ({ code }) => code),
      { heading: 'Kind', style: 'word', cellOf: ({ site }) => site.kind },
      { heading: 'First day', style: 'word', cellOf: ({ site }) => day(site.firstEpoch) },
      { heading: 'Last day', style: 'word', cellOf: ({ site }) => day(site.lastEpoch) },
      { heading: 'Points', cellOf: ({ site }) => whole(site.points) },
      { heading: 'Rejected', cellOf: ({ site }) => whole(site.rejectedPoints) },
      { heading: 'Excluded', cellOf: ({ site }) => whole(site.excludedPoints) },
      ...mmColumns<SiteAtEpoch>('WRMS (mm)', ({ site }) => site.wrmsEnu, 1),
    ],
    rows: report.sites,
  })
}

export const sitesSection = async (report: Report): Promise<Section> => ({
  title: 'Sites',
  content: [positionTable(report, await positionsOf(report)), dataTable(report)],
})
