/** The originals in the catalogue, listed and read again. */
import type { FileRole } from '../../../solver/internal.js'
import type { Catalogue } from '../catalogue.js'
import { readingOptionsOf } from '../import/solution-options.js'
import type { Described, ImportOptions, SolutionHeader } from '../import/types.js'
import type { StoredName } from '../references.js'
import type { Solution } from '../rows.js'

/** Reads a stored original through, as an import does. */
export type ReadStored = (file: StoredName, options: ImportOptions) => Promise<Described>

export interface ImportedFile extends StoredName {
  role: FileRole
  importedAt: Date
  withdrawnAt: Date | null
}

export interface FileFilter {
  sha256s?: string[]
  roles?: FileRole[] | null
  withdrawn?: boolean | null
}

/** With its own options, but for those given. */
export const readSolutionAgain = (
  read: ReadStored,
  solution: Solution,
  options: ImportOptions = {},
): Promise<Described<SolutionHeader>> =>
  read(
    { name: solution.name, sha256: solution.fileSha256 },
    // Without sites to weigh, a file that only a project's `excludeSites` made usable is read as well.
    { ...readingOptionsOf(solution), project: { sites: [], excludeSites: [] }, ...options },
  ) as Promise<Described<SolutionHeader>>

/** Newest first. */
export async function importedFiles(
  { db }: Catalogue,
  { sha256s, roles, withdrawn }: FileFilter,
): Promise<ImportedFile[]> {
  const rows = await db.storedFile.findMany({
    where: {
      sha256: sha256s && { in: sha256s },
      withdrawnAt: withdrawn ? { not: null } : withdrawn === false ? null : undefined,
      solution: roles && !roles.includes('solution') ? null : undefined,
    },
    omit: { withdrawal: true },
    include: {
      solution: { select: { id: true } },
      reference: { select: { fieldOnly: true } },
      companion: { select: { id: true } },
    },
    orderBy: [{ importedAt: 'desc' }, { name: 'asc' }],
  })
  const roleOf = ({ solution, reference, companion }: (typeof rows)[number]): FileRole => {
    if (solution) return 'solution'
    if (reference) return reference.fieldOnly ? 'field' : 'reference'
    return companion ? 'companion' : 'events'
  }
  return rows.map((row) => ({ ...row, role: roleOf(row) })).filter(({ role }) => roles?.includes(role) ?? true)
}
