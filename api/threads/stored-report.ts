/** Writes the report of a stored adjustment, whose series and covariance it reads from the data folder. */
import { reportOf, type ExportOptions, type ReportFacts } from '../../solver/internal.js'
import { readCovarianceRows, readSeries, type SiteArrays } from '../catalogue/array-file.js'
import { readOutlines } from '../outlines.js'

export interface ReportOrder {
  facts: ReportFacts
  options: ExportOptions
  dataFolder: string
  arrayFile: string
  /** By code. */
  arrays: ReadonlyMap<string, SiteArrays>
}

export function writeStoredReport({ facts, options, dataFolder, arrayFile, arrays }: ReportOrder): Promise<string> {
  const source = {
    ...facts,
    seriesOf: (code: string) => readSeries(dataFolder, arrayFile, code, arrays.get(code)!),
    covarianceRows: (code: string) => readCovarianceRows(dataFolder, arrayFile, arrays.get(code)!),
    outlines: readOutlines,
  }
  return reportOf(source, options)
}
