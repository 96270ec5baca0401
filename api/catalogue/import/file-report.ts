/** What came of importing one file. */
import { InputError, type FileRole, type HelmertKinds } from '../../../solver/internal.js'
import type { DatasetKind } from '../rows.js'
import type { SiteMatch } from './site-matching.js'
import type { Extent } from './superseding.js'

export interface FileReport {
  name: string
  outcome: 'STORED' | 'UPDATED' | 'DUPLICATE' | 'REFUSED' | 'SKIPPED'
  role?: FileRole
  /** Why it was refused or skipped, or what came of it. */
  message: string
  warnings: string[]
  /** Sites that do not agree with the catalogue. */
  conflicts: string[]
  newSites: string[]
  commonSites: string[]
  /** The common sites that are permanent. */
  ties: string[]
  /** The names of the solutions that it replaces. */
  supersedes: string[]
  dataset?: { name: string; kind: DatasetKind }
  epoch?: Date
  /** The kinds of the transformation that the default settings will estimate for it, and a sentence that says why. */
  helmert?: HelmertKinds
  transformation?: string
  referenceId?: number
  /** It was refused for want of space on the disk, and can be imported as it is once there is some. */
  noRoom?: true
}

export const reportOn = (
  name: string,
  outcome: FileReport['outcome'],
  message: string,
  more: Partial<FileReport> = {},
): FileReport => ({
  name,
  outcome,
  message,
  warnings: [],
  conflicts: [],
  newSites: [],
  commonSites: [],
  ties: [],
  supersedes: [],
  ...more,
})

/** What the report of a solution says of its sites. */
export function sitesFound({ epoch, siteCodes }: Extent, { known, conflicts }: SiteMatch) {
  const commonSites = siteCodes.filter((code) => known.has(code))
  return {
    epoch,
    conflicts: conflicts.map(({ message }) => message),
    newSites: siteCodes.filter((code) => !known.has(code)),
    commonSites,
    ties: commonSites.filter((code) => known.get(code)!.kind === 'PERMANENT'),
  }
}

/** The report of a file that ended in an InputError. Any other error goes on its way. */
export function refusal(name: string, error: unknown): FileReport {
  if (!(error instanceof InputError)) throw error
  const lines = error.faults
    .slice(0, 20)
    .map(({ line, cause, remedy }) => `${line === undefined ? '' : `Line ${line}: `}${cause}. ${remedy}`)
  return reportOn(name, 'REFUSED', lines.join('.\n'), { noRoom: error.faults[0]?.noRoom })
}

export const isStored = ({ outcome }: FileReport): boolean => outcome === 'STORED' || outcome === 'UPDATED'
