/** Every file that a catalogue can be asked for, by the command and over HTTP alike. */
import { isGridFormat } from '../../solver/internal.js'
import type { Catalogue } from '../catalogue/catalogue.js'
import { resultsCache } from '../catalogue/results.js'
import { fieldCache } from '../threads/field-cache.js'
import { interpolatorOn } from '../threads/interpolator.js'
import { Threads } from '../threads/threads.js'
import { DEFORMATION_FORMATS, deformationExport } from './deformation-export.js'
import { gridExport } from './grid-export.js'
import { REPORT, reportExport } from './report-export.js'
import { storedExport } from './stored-export.js'
import type { FieldStore } from './stored-field-data.js'
import { REPEATABILITY, storedRepeatability } from './stored-repeatability.js'
import { asksForVectors, vectorExport } from './vector-export.js'

export interface ExportedFile {
  fileName: string
  /** Whole, or in pieces. What is wrong with the request shows before the first piece. */
  text: string | AsyncGenerator<string>
}

/** `request` has the format and its options, which are checked here. */
export function exportFor(
  store: FieldStore & { threads: Threads },
  request: Record<string, unknown>,
): Promise<ExportedFile> {
  const format = String(request.format)
  if (format === REPORT) return reportExport(store, request)
  if (format === REPEATABILITY) return storedRepeatability(store, request)
  if (isGridFormat(format)) return gridExport(store, interpolatorOn(store.threads), request)
  if (DEFORMATION_FORMATS.some((known) => known === format)) return deformationExport(store, request)
  return asksForVectors(request) ? vectorExport(store, request) : storedExport(store, request)
}

/** For the command, which has no server's threads. The thread starts only if the format needs it. */
export async function exportOnOwnThread(catalogue: Catalogue, request: Record<string, unknown>): Promise<ExportedFile> {
  const threads = new Threads(1)
  try {
    const store = { catalogue, threads, resultsOf: resultsCache(catalogue), fieldOf: fieldCache(catalogue, threads) }
    return await exportFor(store, request)
  } finally {
    await threads.close()
  }
}
