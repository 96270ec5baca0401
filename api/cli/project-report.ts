/** The report of an adjustment of files. */
import { basename, dirname, resolve } from 'node:path'
import { hashedFilesOf, reportOf, type Adjustment, type ExportOptions, type Problem } from '../../solver/internal.js'
import { readOutlines } from '../outlines.js'
import { VERSION } from '../package-files.js'

/** Hashes the project's files at once, since they may change while it is adjusted, and returns what writes the report. */
export function reporterOf(project: string, { events = [] }: Problem) {
  const files = hashedFilesOf(project)
  return (adjustment: Adjustment, options: ExportOptions): Promise<string> => {
    const { result } = adjustment
    const series = new Map(adjustment.series.map((one) => [one.site, one]))
    const source = {
      name: `${basename(dirname(resolve(project)))}/${basename(project)}`,
      result: { ...result, outlierCount: result.outliers.length },
      events,
      files,
      versions: { adjustment: VERSION, report: VERSION },
      seriesOf: (code: string) => series.get(code)!,
      covarianceRows: (code: string) => adjustment.covarianceRows(code),
      outlines: readOutlines,
    }
    return reportOf(source, options)
  }
}
