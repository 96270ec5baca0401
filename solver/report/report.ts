/** The door to the report, whose code and drawing libraries are loaded only when one is asked for. */
import type { SitesOptions } from '../analysis/sites-at-epoch.js'
import type { ReportSource } from './html/report-data.js'

export type { ReportFacts } from './html/report-data.js'

export async function reportOf(source: ReportSource, options: SitesOptions): Promise<string> {
  const { reportHtml } = await import('./html/document.js')
  return reportHtml(source, options)
}
