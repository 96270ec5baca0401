/** An import's report as text. Files of which the same is true share a line. */
import { countOf, listOf, Warnings } from '../../solver/internal.js'
import { isStored, type FileReport } from '../catalogue/import/file-report.js'
import type { ImportReport } from '../import/import-files.js'

function grouped(files: FileReport[], remarksOn: (file: FileReport) => string[], prefix = ''): string[] {
  const remarks = new Warnings(3)
  for (const file of files) for (const remark of remarksOn(file)) remarks.add(remark, file.name)
  return remarks.list().map((line) => prefix + line)
}

export function describeImport({ dryRun, files, warnings, newSites, commonSites, adjustment }: ImportReport): string {
  const having = (outcome: FileReport['outcome']): FileReport[] => files.filter((file) => file.outcome === outcome)
  const taken = files.filter(isStored)
  const unused = having('DUPLICATE').filter(({ message }) => /superseded|excluded/.test(message))
  const counts = Object.entries({
    STORED: dryRun ? 'would be stored' : 'stored',
    UPDATED: 'updated',
    DUPLICATE: 'already there',
    SKIPPED: 'skipped',
    REFUSED: 'refused',
  })
    .map(([outcome, word]) => ({ count: having(outcome as FileReport['outcome']).length, word }))
    .filter(({ count }) => count > 0)
  const sites = (label: string, codes: string[]): string[] =>
    codes.length > 0 ? [`${label} (${codes.length}): ${listOf(codes, 20)}`] : []
  return [
    ...grouped([...taken, ...having('SKIPPED'), ...unused], ({ message }) => [message]),
    ...grouped(taken, ({ transformation }) => (transformation ? [transformation] : [])),
    ...grouped(taken, ({ supersedes }) => supersedes.map((name) => `Supersedes ${name}`)),
    ...grouped(taken, ({ conflicts }) => conflicts, 'Conflict: '),
    ...grouped(files, (file) => file.warnings, 'Warning: '),
    ...warnings.map((warning) => `Warning: ${warning}.`),
    ...sites('New sites', newSites),
    ...sites('Sites in common', commonSites),
    `${dryRun ? 'Dry run of ' : ''}${countOf(files.length, 'file')}: ${counts.map(({ count, word }) => `${count} ${word}`).join(', ')}.`,
    ...(adjustment ? [`Adjustment ${adjustment.id} is queued, and runs when a server or a worker does.`] : []),
    '',
  ].join('\n')
}

export const describeRefusals = ({ files }: ImportReport): string =>
  files.flatMap(({ name, outcome, message }) => (outcome === 'REFUSED' ? `error: ${name}: ${message}.\n` : [])).join('')
