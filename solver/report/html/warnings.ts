/** The result's warnings, and the campaigns that stand out. */
import { concernsAbout } from '../../analysis/campaign-concerns.js'
import { folded, html, type Content } from './markup.js'
import { counted } from './numbers.js'
import type { Report, ReportedResult, Section } from './report-data.js'

/** More warnings about single files than this are folded, so that they do not bury those about the result. */
const MOST_ABOUT_FILES = 15

function campaignConcerns({ campaigns = [], heightDoubts = [], varianceComponents }: ReportedResult): string[] {
  return campaigns.flatMap((campaign) => {
    const concerns = concernsAbout(campaign, { campaigns, heightDoubts, varianceComponents })
    return concerns.length > 0 ? `${campaign.name}: ${concerns.join('. ')}.` : []
  })
}

/** A warning starts with the list of what it concerns. */
const firstSubjectOf = (warning: string): string => warning.split(/[,:] /, 1)[0]!

function listOf(id: string, warnings: string[]): Content {
  const items = warnings.map((warning) => html`<li>${warning}</li>`)
  // prettier-ignore
  return items.length > 0 && html`<ul id="${id}" class="warnings">${items}</ul>`
}

function contentOf({ source, result }: Report): Content {
  const all = [...result.warnings, ...campaignConcerns(result)]
  if (all.length === 0) return html`<p>The adjustment gave no warning.</p>`
  const names = new Set(source.files.map(({ name }) => name))
  const isAboutFile = (warning: string): boolean => names.has(firstSubjectOf(warning))
  const aboutFiles = all.filter(isAboutFile)
  if (aboutFiles.length <= MOST_ABOUT_FILES) return listOf('warnings', all)
  return [
    listOf(
      'warnings',
      all.filter((warning) => !isAboutFile(warning)),
    ),
    folded(`${counted(aboutFiles.length, 'warning')} about input files`, listOf('file-warnings', aboutFiles)),
  ]
}

export const warningsSection = (report: Report): Section => ({ title: 'Warnings', content: contentOf(report) })
