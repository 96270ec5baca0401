/** Each site's noise, and the variance components of the inputs. */
import type { SiteNoise, VarianceComponent } from '../../domain/result.js'
import { html, type Content } from './markup.js'
import { factorText, fixed, whole } from './numbers.js'
import type { Report, Section } from './report-data.js'
import { mmColumns, plainColumns, siteColumn, table, type Column } from './table.js'

type Row = SiteNoise & { code: string }

function colouredColumns(rows: Row[]): Column<Row>[] {
  const walk = mmColumns<Row>('Random walk (mm/√yr)', ({ randomWalkEnu }) => randomWalkEnu, 2)
  if (rows.some(({ indexEnu }) => indexEnu)) {
    return [
      ...mmColumns<Row>('Power law (mm/yr^(−κ/4))', ({ powerLawEnu }) => powerLawEnu, 2),
      ...plainColumns<Row>('Spectral index κ', ({ indexEnu }) => indexEnu, 2),
      ...walk,
    ]
  }
  return [
    ...mmColumns<Row>('Flicker (mm/yr^0.25)', ({ flickerEnu }) => flickerEnu, 2),
    ...(rows.some(({ randomWalkEnu }) => randomWalkEnu) ? walk : []),
  ]
}

function noiseTable(report: Report): Content {
  const rows = report.sites.flatMap(({ code, site }) => (site.noise ? { ...site.noise, code } : []))
  return table<Row>(report, {
    id: 'noise',
    title: 'Noise of the sites',
    note: [
      'Amplitudes of time-correlated noise are stated as for daily data. The source "site" means estimated from the ',
      'site\'s own series, "network" typical of the stations, and "assumed" not estimated.',
      rows.some(({ allowanceEnu }) => allowanceEnu) &&
        " The stations' sigmas also hold an allowance of further random walk, for steps too small to find.",
    ],
    columns: [
      siteColumn(report, ({ code }) => code),
      { heading: 'Source', style: 'word', cellOf: ({ from }) => from },
      ...mmColumns<Row>('White (mm)', ({ whiteEnu }) => whiteEnu, 2),
      ...colouredColumns(rows),
    ],
    rows,
  })
}

function componentTable(report: Report): Content {
  return table<VarianceComponent>(report, {
    id: 'variance-components',
    title: 'Variance components',
    note: "The covariances of each group's solutions were multiplied by its factor. A pooled factor is that of other groups.",
    columns: [
      { heading: 'Group', style: 'text', cellOf: ({ name }) => name },
      { heading: 'Kind', style: 'word', cellOf: ({ kind }) => kind },
      { heading: 'Solutions', cellOf: ({ solutions }) => whole(solutions) },
      { heading: 'Redundancy', cellOf: ({ redundancy }) => fixed(redundancy, 1) },
      { heading: 'Factor', cellOf: ({ factor }) => factorText(factor) },
      { heading: 'Source', style: 'word', cellOf: ({ estimated }) => (estimated ? 'own' : 'pooled') },
    ],
    rows: report.result.varianceComponents,
    isDetail: true,
  })
}

export const noiseSection = (report: Report): Section => ({
  title: 'Noise',
  content: [
    noiseTable(report) ??
      html`<p>
        No noise model was estimated, so all sigmas are formal. The section on the sites has the WRMS of each.
      </p>`,
    componentTable(report),
  ],
})
