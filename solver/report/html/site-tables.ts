/** The tables of the sites: their velocities, their positions, and their data. */
import { isCurved } from '../../analysis/segments.js'
import type { SiteAtEpoch } from '../../analysis/sites-at-epoch.js'
import { toGeodetic } from '../../geodesy/ellipsoid.js'
import { isoOf, yearsBetween } from '../../geodesy/time.js'
import { noiseModelOf } from '../noise-model.js'
import type { Content } from './markup.js'
import { day, decimalsFor, fixed, moment, whole } from './numbers.js'
import type { Report, Section } from './report-data.js'
import { mmColumns, siteColumn, table, type Column } from './table.js'

interface Remark {
  sign: string
  meaning: string
  applies(state: SiteAtEpoch, report: Report): boolean
}

const REMARKS: Remark[] = [
  { sign: 'D', meaning: 'datum site', applies: ({ code }, report) => isDatumSite(report, code) },
  { sign: 'E', meaning: 'epoch site, seen only in campaigns', applies: ({ site }) => site.kind === 'epoch' },
  {
    sign: '*',
    meaning: 'has several velocities, of which this is the one at the epoch',
    applies: ({ period }) => period.count > 1,
  },
  {
    sign: '~',
    meaning: 'post-seismic or polynomial motion comes on top',
    applies: ({ site }) => site.events.some(isCurved),
  },
  {
    sign: '=',
    meaning: 'has this velocity only through a tie',
    applies: ({ site }) => site.velocityFromTie === true,
  },
  { sign: 'M', meaning: 'MIDAS disagrees', applies: ({ site }) => site.midas?.disagrees === true },
  {
    sign: 'H',
    meaning: 'the height of an occupation is in doubt, and still counts',
    applies: ({ code }, { result }) =>
      result.heightDoubts?.some(({ site, status }) => site === code && status !== 'rejected') ?? false,
  },
]

export const isDatumSite = ({ result }: Report, code: string): boolean =>
  result.datum.sites.some((site) => site.code === code)

export function sigmasInWords({ result }: Report): string {
  const site = result.sites.find(({ noise }) => noise)
  return site ? `Sigmas are 1σ, and hold ${noiseModelOf(site)} noise.` : 'Sigmas are formal 1σ, and assume white noise.'
}

export const velocityDecimals = ({ sites }: Report): number =>
  decimalsFor(
    sites.flatMap(({ velocity }) => velocity?.enuSigma ?? []),
    2,
  )

const placeColumns = (decimals: number): Column<SiteAtEpoch>[] => [
  { heading: 'Lon. (°)', cellOf: ({ position }) => fixed(toGeodetic(position).longitude, decimals) },
  { heading: 'Lat. (°)', cellOf: ({ position }) => fixed(toGeodetic(position).latitude, decimals) },
]

const spanYears = ({ site }: SiteAtEpoch): number =>
  yearsBetween(Date.parse(site.firstEpoch), Date.parse(site.lastEpoch))

export function velocityTable(report: Report): Content {
  const { field, sites } = report
  const rows = sites.filter(({ velocity }) => velocity)
  const decimals = velocityDecimals(report)
  const remarks = REMARKS.filter((remark) => rows.some((row) => remark.applies(row, report)))
  const still = sites.filter(({ velocity }) => !velocity).map(({ code }) => code)
  return table<SiteAtEpoch>(report, {
    id: 'velocities',
    title: 'Velocities',
    note: [
      `Frame: ${field.label}. Epoch: ${moment(isoOf(field.epoch))} UTC. ${sigmasInWords(report)} `,
      'ρ is the correlation of east and north. ',
      remarks.map(({ sign, meaning }) => `${sign}: ${meaning}. `),
      still.length > 0 && `Without a velocity: ${still.join(', ')}.`,
    ],
    columns: [
      siteColumn(report, ({ code }) => code),
      ...placeColumns(4),
      ...mmColumns<SiteAtEpoch>('Velocity (mm/yr)', ({ velocity }) => velocity?.enu, decimals),
      ...mmColumns<SiteAtEpoch>('Sigma (mm/yr)', ({ velocity }) => velocity?.enuSigma, decimals),
      { heading: 'ρ', cellOf: ({ velocity }) => fixed(velocity?.ellipse.correlation, 2) },
      { heading: 'Span (yr)', cellOf: (row) => fixed(spanYears(row), 1) },
      {
        heading: 'Remarks',
        style: 'word',
        cellOf: (row) => remarks.flatMap((remark) => (remark.applies(row, report) ? remark.sign : [])).join(' '),
      },
    ],
    rows,
  })
}

function positionTable(report: Report): Content {
  return table<SiteAtEpoch>(report, {
    id: 'positions',
    title: 'Positions',
    note:
      `Frame: ${report.field.frame}. A position holds all events up to its epoch, and no seasonal terms. ` +
      'Heights are above the GRS 80 ellipsoid.',
    columns: [
      siteColumn(report, ({ code }) => code),
      { heading: 'Epoch (UTC)', style: 'word', cellOf: ({ epoch }) => moment(isoOf(epoch)) },
      ...['X', 'Y', 'Z'].map((axis, i): Column<SiteAtEpoch> => ({
        heading: `${axis} (m)`,
        cellOf: ({ position }) => fixed(position[i], 4),
      })),
      ...placeColumns(6),
      { heading: 'Height (m)', cellOf: ({ position }) => fixed(toGeodetic(position).height, 3) },
    ],
    rows: report.sites,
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

export const sitesSection = (report: Report): Section => ({
  title: 'Sites',
  content: [positionTable(report), dataTable(report)],
})
