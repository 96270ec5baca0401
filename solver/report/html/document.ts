/** An adjustment as one HTML document, which loads nothing and runs nothing. docs/report.md describes it. */
import { sitesAtEpoch, type SitesOptions } from '../../analysis/sites-at-epoch.js'
import { isoOf } from '../../geodesy/time.js'
import { campaignsSection } from './campaign-tables.js'
import { datumSection } from './datum-table.js'
import { eventsSection } from './event-tables.js'
import { inputsSection } from './inputs.js'
import type { Work } from './literature.js'
import { maps } from './maps.js'
import { html, Markup, type Content } from './markup.js'
import { sitesInWords, solutionsInWords, spanInWords } from './methods-model.js'
import { methodsOf } from './methods.js'
import { noiseSection } from './noise-tables.js'
import { counted, factorText, moment, whole } from './numbers.js'
import type { Report, ReportSource, Section } from './report-data.js'
import { seasonalSection } from './seasonal-table.js'
import { seriesSection } from './series-figures.js'
import { sitesSection } from './site-tables.js'
import { styleFor } from './style.js'
import { velocityTable } from './velocity-table.js'
import { warningsSection } from './warnings.js'

export async function reportHtml(source: ReportSource, options: SitesOptions = {}): Promise<string> {
  const { field, sites } = await sitesAtEpoch(source, options)
  const anchors = new Map(sites.map(({ code }) => [code, `site-${encodeURIComponent(code).replaceAll('%', '.')}`]))
  const report: Report = { source, result: source.result, options, field, sites, anchors }
  const { paragraph, works } = methodsOf(report)
  return documentOf(report, [
    { title: 'Methods', content: html`<p id="methods">${paragraph}</p>` },
    warningsSection(report),
    velocitiesSection(report),
    await sitesSection(report),
    eventsSection(report),
    seasonalSection(report),
    noiseSection(report),
    datumSection(report),
    campaignsSection(report),
    await seriesSection(report),
    inputsSection(report),
    referencesSection(report, works),
  ]).text
}

function documentOf(report: Report, sections: Section[]): Markup {
  const { simulated } = report.result
  const title = `GNSS adjustment: ${report.source.name}`
  const idOf = (section: Section): string => `section-${section.title.toLowerCase().replaceAll(' ', '-')}`
  // prettier-ignore
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>${simulated && 'SIMULATED DATA. '}${title}</title>
        <style>${new Markup(styleFor(simulated))}</style>
      </head>
      <body>
        <header>
          ${simulated && html`<p class="simulated">SIMULATED DATA. Do not take these results for real ones.</p>`}
          <h1>${title}</h1>
          <dl>${factsOf(report).map(([name, value]) => html`<dt>${name}</dt><dd>${value}</dd>`)}</dl>
        </header>
        <nav aria-label="Contents">
          <ol>${sections.map((section) => html`<li><a href="#${idOf(section)}">${section.title}</a></li>`)}</ol>
        </nav>
        <main>
          ${sections.map((section, i) => html`<section id="${idOf(section)}">
            <h2>${i + 1}. ${section.title}</h2>
            ${section.content}
          </section>`)}
        </main>
      </body>
    </html>
  `
}

function factsOf({ source, result, field, sites }: Report): [string, Content][] {
  const { observations, unknowns, conditions, degreesOfFreedom, varianceFactor, settings } = result
  const shown = sites.length < result.sites.length && `, of which this report shows ${whole(sites.length)}`
  const size = `${counted(observations, 'observation')}, ${counted(unknowns, 'unknown')}, ${counted(conditions, 'condition')}`
  const freedom = `${counted(degreesOfFreedom, 'degree')} of freedom`
  const facts: Record<string, Content> = {
    Sites: [sitesInWords(result.sites), shown],
    Data: `${solutionsInWords(result.solutions)}, ${spanInWords(result)}`,
    Credit: settings.credit.length > 0 && settings.credit.map((line) => html`<div>${line}</div>`),
    Frame: field.label,
    Epoch: `${moment(isoOf(field.epoch))} UTC`,
    Fit: `variance factor ${factorText(varianceFactor)} with ${freedom} (${size})`,
    Computed: [
      source.computedAt && `${moment(source.computedAt)} UTC, `,
      `by epochframe ${source.versions.adjustment}`,
    ],
  }
  return Object.entries(facts).filter(([, value]) => value)
}

const velocitiesSection = (report: Report): Section => ({
  title: 'Velocities',
  content: [maps(report), velocityTable(report) ?? html`<p>No site has a velocity.</p>`],
})

function referencesSection({ result }: Report, works: Work[]): Section {
  const { credit } = result.settings
  const entries = works.map(({ entry, doi }) => html`<li>${entry}${doi && ` doi:${doi}`}</li>`)
  return {
    title: 'References',
    content: html`<ul id="references" class="references">
        ${entries}
      </ul>
      ${
        credit.length > 0
          ? html`<h3>Data</h3>
              <ul class="references">
                ${credit.map((line) => html`<li>${line}</li>`)}
              </ul>`
          : !result.simulated && html`<p class="note">Cite the producers of the data too. The settings name none.</p>`
      }`,
  }
}
