/** An archive is imported as the files in it. */
import { InputError, isArchive } from '../../solver/internal.js'
import { refusal } from '../catalogue/import/file-report.js'
import type { Threads } from '../threads/threads.js'
import { planFiles, type ImportPlan } from './sources.js'

/** The members are written to `folder`, which must outlast the import. */
export async function withArchivesUnpacked(
  plan: ImportPlan,
  threads: Threads,
  folder: () => Promise<string>,
): Promise<ImportPlan> {
  const parts: ImportPlan[] = [{ sources: [], reports: plan.reports }]
  for (const source of plan.sources) {
    try {
      if (!isArchive(source)) {
        parts.push({ sources: [source], reports: [] })
        continue
      }
      const members = await threads.run('unpack', { archive: source, folder: await folder() })
      const reports = members.flatMap((member) =>
        'faults' in member ? refusal(member.name, new InputError(member.faults)) : [],
      )
      parts.push(
        { sources: [], reports },
        planFiles(
          members.flatMap((member) => ('path' in member ? member : [])),
          source.options,
        ),
      )
    } catch (error) {
      parts.push({ sources: [], reports: [refusal(source.name, error)] })
    }
  }
  return { ...plan, sources: parts.flatMap(({ sources }) => sources), reports: parts.flatMap(({ reports }) => reports) }
}
