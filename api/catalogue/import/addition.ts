/** A new solution whose place in the catalogue has been decided: its row, and its report. */
import { checkedName, type Dataset } from '../rows.js'
import { NO_SIGMAS } from '../solutions.js'
import { reportOn, sitesFound, type FileReport } from './file-report.js'
import type { Model } from './placement.js'
import type { SiteMatch } from './site-matching.js'
import { frameWarnings, inheritedHelmert, renamesOf, transformationOf } from './solution-options.js'
import type { Extent, Stored } from './superseding.js'
import type { Batch, Described, SolutionHeader } from './types.js'

export interface Addition {
  file: Described<SolutionHeader>
  extent: Extent
  match: SiteMatch
  /** Why it is of its kind. */
  reason: string
  dataset: Dataset
  model: Model | null
  replaced: readonly Stored[]
  /** Of its kind and its dataset. */
  warnings: string[]
}

/** A project says all there is to say, so its solutions take nothing over. */
const modelOf = ({ file, model }: Addition): Model | null => (file.options.project ? null : model)

/** The columns that its import decides, whether it is new or was withdrawn. */
export function columnsOf(addition: Addition) {
  const { file, extent, dataset } = addition
  const { options } = file
  const model = modelOf(addition)
  return {
    datasetId: dataset.id,
    ...extent,
    helmert: options.helmert ?? inheritedHelmert(extent, dataset.id, model),
    helmertInherited: options.helmert === undefined && !options.project,
    frame: options.frame === undefined ? null : checkedName(options.frame),
    positions: file.content.positions,
    sigmaMm: options.sigmaMm ?? NO_SIGMAS,
    removeConstraints: options.removeConstraints ?? model?.removeConstraints ?? true,
    rename: renamesOf(file),
    warnings: file.warnings,
    included: options.excluded === undefined,
    excludedWithDataset: options.excluded === 'with dataset',
  }
}

export function rowOf(addition: Addition, fileSha256: string) {
  const { name, content } = addition.file
  return { name, fileSha256, points: content.points, simulated: content.simulated, ...columnsOf(addition) }
}

export function reportOnAddition(addition: Addition, { hasDatum }: Batch): FileReport {
  const { file, extent, match, reason, dataset } = addition
  const { options } = file
  const model = modelOf(addition)
  const columns = columnsOf(addition)
  const warnings = [
    ...file.warnings,
    ...addition.warnings,
    ...match.warnings,
    ...frameWarnings(columns.frame ?? file.content.frame),
  ]
  if (model && options.removeConstraints === undefined && !columns.removeConstraints)
    warnings.push(`Its constraints are kept, as in "${model.dataset.name}"`)
  const source = options.helmert === undefined && model ? `as in "${model.dataset.name}"` : 'as stated'
  const kind = dataset.kind === 'CAMPAIGN' ? 'Campaign' : 'Permanent'
  return reportOn(file.name, 'STORED', `${kind} solution in "${dataset.name}"${reason && `, because ${reason}`}`, {
    ...sitesFound(extent, match),
    ...transformationOf(columns, source, hasDatum),
    warnings,
    dataset,
    supersedes: addition.replaced.map(({ name }) => name),
  })
}
