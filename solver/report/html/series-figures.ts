/** A figure of each site's series. */
import { seriesSvg } from '../../../drawing/index.js'
import type { SiteAtEpoch } from '../../analysis/sites-at-epoch.js'
import { html, Markup } from './markup.js'
import { millimetres } from './numbers.js'
import type { Report, Section } from './report-data.js'
import { panelsOf } from './series-panels.js'
import { velocityDecimals } from './velocity-table.js'
import { PAGE_WIDTH } from './style.js'
import { siteLink } from './table.js'

/** Up to so many stations get the width of the page. More, and all epoch sites, stand in pairs. */
const MOST_WIDE_FIGURES = 30
/** Three rows of figures fill a page. */
const FIGURE_HEIGHT = 280

async function figureOf(
  report: Report,
  { code, site, velocity }: SiteAtEpoch,
  { isWide, decimals }: { isWide: boolean; decimals: number },
): Promise<Markup> {
  const { source, result, anchors } = report
  const svg = seriesSvg({
    panels: panelsOf(report, site, await source.seriesOf(code)),
    title: `Series of ${code}`,
    simulated: result.simulated,
    width: isWide ? PAGE_WIDTH : PAGE_WIDTH / 2,
    height: FIGURE_HEIGHT,
    legend: false,
    grain: 1,
  })
  const rates = ['E', 'N', 'U'].map(
    (name, axis) =>
      `${name} ${millimetres(velocity?.enu[axis], decimals)} ± ${millimetres(velocity?.enuSigma[axis], decimals)}`,
  )
  const motion = velocity ? `${rates.join(', ')} mm/yr` : 'No velocity'
  // Without blanks around it, since two figures fill a line exactly.
  // prettier-ignore
  return html`<figure id="${anchors.get(code)}" class="${isWide ? 'wide' : 'half'}">
    <figcaption><b>${code}</b> ${source.descriptions?.get(code) ?? ''}<br>${motion}</figcaption>${new Markup(svg)}</figure>`
}

export async function seriesSection(report: Report): Promise<Section> {
  const stations = report.sites.filter(({ site }) => site.kind === 'permanent')
  const others = report.sites.filter(({ site }) => site.kind !== 'permanent')
  const decimals = velocityDecimals(report)
  const isWide = stations.length <= MOST_WIDE_FIGURES
  const { sites, solutions } = report.result
  const isCorrected =
    solutions.some(({ kind }) => kind === 'campaign') &&
    sites.some(({ noise }) => noise?.from === 'site' && noise.indexEnu)
  const figures: Markup[] = []
  // One by one, so that only one series is in memory.
  for (const site of stations) figures.push(await figureOf(report, site, { isWide, decimals }))
  for (const site of others) figures.push(await figureOf(report, site, { isWide: false, decimals }))
  const indexOf = (name: string, sites: SiteAtEpoch[]) =>
    sites.length > 0 &&
    html`<p class="index"><b>${name}:</b> ${sites.map(({ code }) => [siteLink(report, code), ' '])}</p>`
  return {
    title: 'Series',
    content: html`<p class="note">
        Each plot shows the coordinates less the site's own velocity and less the solutions' transformations, with the
        model as a line. Campaign points are large and orange, rejected points are crosses, and excluded points are
        pale. A triangle at the edge stands for a point beyond it. Bars are the 1σ of the inputs times the root of their
        variance component, less what a transformation absorbs. A number marks an event of the table, x an excluded
        stretch, * what was found automatically, and ? a jump that is not modelled.
        ${isCorrected && 'Campaign points are corrected for the noise that the stations show on their days.'}
      </p>
      ${indexOf('Stations', stations)} ${indexOf('Epoch sites', others)}
      <div class="series">${figures}</div>`,
  }
}
