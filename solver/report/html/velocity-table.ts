import { isCurved } from '../../analysis/segments.js'
import type { SiteAtEpoch } from '../../analysis/sites-at-epoch.js'
import { toGeodetic } from '../../geodesy/ellipsoid.js'
import { isoOf, yearsBetween } from '../../geodesy/time.js'
import { noiseModelOf } from '../noise-model.js'
import type { Content } from './markup.js'
import { decimalsFor, fixed, moment } from './numbers.js'
import type { Report } from './report-data.js'
import { mmColumns, siteColumn, table } from './table.js'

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
    title: 'Velocities of the sites',
    note: [
      `Frame: ${field.label}. Epoch: ${moment(isoOf(field.epoch))} UTC. ${sigmasInWords(report)} `,
      'ρ is the correlation of east and north. ',
      remarks.map(({ sign, meaning }) => `${sign}: ${meaning}. `),
      still.length > 0 && `Without a velocity: ${still.join(', ')}.`,
    ],
    columns: [
      siteColumn(report, ({ code }) => code),
      { heading: 'Lon. (°)', cellOf: ({ position }) => fixed(toGeodetic(position).longitude, 4) },
      { heading: 'Lat. (°)', cellOf: ({ position }) => fixed(toGeodetic(position).latitude, 4) },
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
