/** How well each campaign fits, and how well its days repeat. */
import type { CampaignResult, OccupationResult } from '../../domain/campaigns.js'
import type { Vector3 } from '../../geodesy/vector.js'
import { html, type Content } from './markup.js'
import { day, factorText, NONE, rmsOf } from './numbers.js'
import type { Report, Section } from './report-data.js'
import { mmColumns, siteColumn, table } from './table.js'

/** The RMS over its occupations of several days. */
function repeatabilityOf({ occupations }: CampaignResult): Vector3 | null {
  const repeated = occupations.flatMap(({ repeatabilityEnu }) => (repeatabilityEnu ? [repeatabilityEnu] : []))
  return rmsOf(repeated)
}

function campaignTable(report: Report, campaigns: CampaignResult[]): Content {
  return table<CampaignResult>(report, {
    id: 'campaigns',
    title: 'Fit and repeatability of each campaign',
    note:
      "The repeatability of an occupation is the standard deviation of its days' residuals about their mean. That of a " +
      'campaign is the RMS over its occupations, and needs more than one solution of a site. The factor is the variance ' +
      'factor of the covariances as stated.',
    columns: [
      { heading: 'Campaign', style: 'text', cellOf: ({ name }) => name },
      { heading: 'First day', style: 'word', cellOf: ({ firstEpoch }) => day(firstEpoch) },
      { heading: 'Solutions', cellOf: ({ solutions }) => solutions },
      { heading: 'Points', cellOf: ({ points }) => points },
      { heading: 'Rejected', cellOf: ({ rejectedPoints }) => rejectedPoints },
      {
        heading: 'Factor',
        cellOf: ({ varianceFactor }) => (varianceFactor === null ? NONE : factorText(varianceFactor)),
      },
      ...mmColumns<CampaignResult>('WRMS (mm)', ({ wrmsEnu }) => wrmsEnu, 1),
      ...mmColumns('Repeatability (mm)', repeatabilityOf, 1),
    ],
    rows: campaigns,
  })
}

type Occupation = OccupationResult & { campaign: string }

function occupationTable(report: Report, campaigns: CampaignResult[]): Content {
  const rows = campaigns.flatMap(({ name, occupations }) => occupations.map((one) => ({ ...one, campaign: name })))
  return table<Occupation>(report, {
    id: 'occupations',
    title: 'Repeatability of each occupation',
    columns: [
      { heading: 'Campaign', style: 'text', cellOf: ({ campaign }) => campaign },
      siteColumn(report, ({ site }) => site),
      { heading: 'First day', style: 'word', cellOf: ({ firstEpoch }) => day(firstEpoch) },
      { heading: 'Points', cellOf: ({ days }) => days },
      { heading: 'Rejected', cellOf: ({ rejectedDays }) => rejectedDays },
      ...mmColumns<Occupation>('Mean residual (mm)', ({ residualEnu }) => residualEnu, 1),
      ...mmColumns<Occupation>('Repeatability (mm)', ({ repeatabilityEnu }) => repeatabilityEnu, 1),
    ],
    rows: rows.filter(({ site }) => report.anchors.has(site)),
    isDetail: true,
  })
}

function contentOf(report: Report): Content {
  const { campaigns, solutions } = report.result
  if (!solutions.some(({ kind }) => kind === 'campaign')) return html`<p>The adjustment has no campaign.</p>`
  if (!campaigns)
    return html`<p>This adjustment is of a version that kept no repeatability. Adjust again to get it.</p>`
  return [campaignTable(report, campaigns), occupationTable(report, campaigns)]
}

export const campaignsSection = (report: Report): Section => ({ title: 'Campaigns', content: contentOf(report) })
