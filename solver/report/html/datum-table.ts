/** The datum, and how far its sites are from the reference. */
import type { DatumSite } from '../../domain/result.js'
import { html } from './markup.js'
import { datumInWords } from './methods-frame.js'
import { rmsOf } from './numbers.js'
import type { Report, Section } from './report-data.js'
import { mmColumns, siteColumn, table } from './table.js'

type Row = DatumSite & { remark?: string }

function rowsOf({ result: { datum } }: Report): Row[] {
  if (datum.sites.length === 0) return []
  const rms = {
    code: 'RMS',
    positionDifferenceEnu: rmsOf(datum.sites.map(({ positionDifferenceEnu }) => positionDifferenceEnu))!,
    velocityDifferenceEnu: rmsOf(datum.sites.flatMap(({ velocityDifferenceEnu: rates }) => (rates ? [rates] : []))),
    remark: 'of the datum sites',
  }
  return [...datum.sites, rms, ...datum.rejectedSites.map((site) => ({ ...site, remark: 'left out of the datum' }))]
}

export function datumSection(report: Report): Section {
  const { result } = report
  const residuals = table<Row>(report, {
    id: 'datum',
    title: 'Residuals of the datum sites',
    note: [
      `Estimate less reference, in the frame of the adjustment (${result.frame}).`,
      result.datum.method === 'reference-velocities' && ' The positions of the reference took no part in the datum.',
    ],
    columns: [
      siteColumn(report, ({ code }) => code),
      ...mmColumns<Row>('Position (mm)', ({ positionDifferenceEnu }) => positionDifferenceEnu, 1),
      ...mmColumns<Row>('Velocity (mm/yr)', ({ velocityDifferenceEnu }) => velocityDifferenceEnu, 2),
      { heading: 'Remarks', style: 'word', cellOf: ({ remark }) => remark },
    ],
    rows: rowsOf(report),
  })
  return {
    title: 'Datum',
    content: html`<p>${datumInWords(result)} ${!residuals && 'There are no datum sites, and so no residuals.'}</p>
      ${residuals}`,
  }
}
