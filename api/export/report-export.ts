/** The report of a stored adjustment. Its facts are gathered here, and a thread draws and writes it. */
import pLimit from 'p-limit'
import * as z from 'zod'
import { keys, validate, type HashedFile, type ReportFacts, type SiteResult } from '../../solver/internal.js'
import { adjustmentsWithIds } from '../catalogue/adjustments.js'
import type { Catalogue } from '../catalogue/catalogue.js'
import { toSiteEvent } from '../catalogue/event-records.js'
import { inputsOf, type Inputs } from '../catalogue/provenance.js'
import type { Estimate, Results } from '../catalogue/results.js'
import { found, type Adjustment } from '../catalogue/rows.js'
import { VERSION } from '../package-files.js'
import type { Threads } from '../threads/threads.js'
import { fileNameOf, resultsNamed, viewShape, type Store } from './export-request.js'
import { descriptionsOf } from './stored-export.js'

export const REPORT = 'report'

const requestSchema = keys({ format: z.literal(REPORT), ...viewShape })

/** Any reader can ask for reports, and they must leave a thread to imports. */
const oneAtATime = pLimit(1)

export async function reportExport(
  store: Store & { threads: Threads },
  request: unknown,
): Promise<{ fileName: string; text: string }> {
  const { catalogue, threads } = store
  const options = validate(requestSchema, request)
  const results = await resultsNamed(store, options.adjustment)
  const id = results.adjustmentId
  const adjustment = found((await adjustmentsWithIds(catalogue, [id]))[0], `adjustment ${id}`)
  const order = {
    facts: await factsOf(catalogue, adjustment, results),
    options,
    dataFolder: catalogue.folder,
    arrayFile: adjustment.arrayFile!,
    arrays: new Map([...results.estimates].map(([code, { arrays }]) => [code, arrays])),
  }
  const text = await oneAtATime(() => threads.run('report', order))
  return { fileName: fileNameOf(results.summary.simulated, `adjustment-${id}`, 'report.html'), text }
}

async function factsOf(catalogue: Catalogue, adjustment: Adjustment, results: Results): Promise<ReportFacts> {
  const { id, label, version, finishedAt } = adjustment
  const inputs = found(await inputsOf(catalogue, id), `adjustment ${id}`)
  return {
    name: label ? `${label} (adjustment ${id})` : `Adjustment ${id}`,
    result: {
      ...results.summary,
      ...results.findings,
      sites: [...results.estimates.values()].map(siteResultOf),
      solutions: results.fits.map(({ kind, layout, helmert, file }) => ({ kind, layout, helmert, file })),
    },
    events: inputs.events.map(toSiteEvent),
    files: filesOf(inputs),
    versions: { adjustment: version ?? VERSION, report: VERSION },
    computedAt: finishedAt?.toISOString(),
    descriptions: await descriptionsOf(catalogue),
  }
}

/** Without the link to all results, which must not go to the thread. */
function siteResultOf(estimate: Estimate): SiteResult {
  const site: SiteResult & Partial<Estimate> = { ...estimate }
  delete site.results
  return site
}

function filesOf({ solutions, reference }: Inputs): HashedFile[] {
  const references = reference ? [reference, ...reference.companions] : []
  return [
    ...references.map(({ name, sha256 }): HashedFile => ({ role: 'reference', name, sha256 })),
    ...solutions.map(({ kind, name, sha256 }) => ({ role: kind, name, sha256 })),
  ]
}
