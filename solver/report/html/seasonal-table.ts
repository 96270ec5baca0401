import { seasonalTermsOf, type SiteSeasonalResult as Row } from '../term-tables.js'
import { html } from './markup.js'
import { hasSeasonalDatum } from './methods-frame.js'
import { decimalsFor, moment } from './numbers.js'
import type { Report, Section } from './report-data.js'
import { sigmasInWords } from './velocity-table.js'
import { mmColumns, plainColumns, siteColumn, table } from './table.js'

export function seasonalSection(report: Report): Section {
  const { result } = report
  const rows = seasonalTermsOf(report.sites.map(({ site }) => site))
  const decimals = decimalsFor(
    rows.flatMap(({ amplitudeEnuSigma }) => amplitudeEnuSigma),
    2,
  )
  const content = table<Row>(report, {
    id: 'seasonal',
    title: 'Amplitudes and phases',
    note: [
      `Each term is A·cos(360°·(t − t₀)/period − φ), with t₀ = ${moment(result.referenceEpoch)} UTC. `,
      `${sigmasInWords(report)} A phase means little while its amplitude is below its sigma.`,
      hasSeasonalDatum(result) && ' The terms are relative to the seasonal motion that the network has in common.',
    ],
    columns: [
      siteColumn(report, ({ site }) => site.code),
      { heading: 'Period (d)', cellOf: ({ periodDays }) => Number(periodDays.toFixed(3)) },
      ...mmColumns<Row>('A (mm)', ({ amplitudeEnu }) => amplitudeEnu, decimals),
      ...mmColumns<Row>('Sigma of A (mm)', ({ amplitudeEnuSigma }) => amplitudeEnuSigma, decimals),
      ...plainColumns<Row>('φ (°)', ({ phaseDegEnu }) => phaseDegEnu, 0),
      ...plainColumns<Row>('Sigma of φ (°)', ({ phaseDegEnuSigma }) => phaseDegEnuSigma, 0),
    ],
    rows,
  })
  return { title: 'Seasonal terms', content: content ?? html`<p>No seasonal term was estimated.</p>` }
}
