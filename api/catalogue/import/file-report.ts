/** What came of importing one file. */
import { InputError, type FileRole } from '../../../solver/internal.js'
import type { DatasetKind } from '../rows.js'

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
  referenceId?: number
}

export const reportOn = (
  name: string,
  outcome: FileReport['outcome'],
  message: string,
  more: Partial<FileReport> = {},
): FileReport => ({
  ...{ name, outcome, message, warnings: [], conflicts: [], newSites: [], commonSites: [], ties: [], supersedes: [] },
  ...more,
})

/** The report of a file that ended in an InputError. Any other error goes on its way. */
export function refusal(name: string, error: unknown): FileReport {
  if (!(error instanceof InputError)) throw error
  const lines = error.faults
    .slice(0, 20)
    .map(({ line, cause, remedy }) => `${line === undefined ? '' : `Line ${line}: `}${cause}. ${remedy}`)
  return reportOn(name, 'REFUSED', lines.join('.\n'))
}

export const isStored = ({ outcome }: FileReport): boolean => outcome === 'STORED' || outcome === 'UPDATED'
