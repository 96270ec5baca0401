import { graphql, type ResultOf } from '../client/graphql'
import { inAppWords } from '../settings/app-words'
import { count, day } from '../ui/format'
import { Facts, Table } from '../ui/layout'

export const IMPORT = graphql(`
  mutation Import(
    $files: [UploadInput!]!
    $dryRun: Boolean
    $kind: DatasetKind
    $datasetName: String
    $helmert: String
    $frame: String
    $rename: [RenameInput!]
    $positions: [PositionInput!]
    $sigmaMm: SigmasInput
  ) {
    importUploads(
      files: $files
      dryRun: $dryRun
      kind: $kind
      datasetName: $datasetName
      helmert: $helmert
      frame: $frame
      rename: $rename
      positions: $positions
      sigmaMm: $sigmaMm
    ) {
      dryRun
      newSites
      commonSites
      files {
        name
        outcome
        message
        epoch
        warnings
        conflicts
        supersedes
        newSites
        ties
      }
    }
  }
`)

export type Report = ResultOf<typeof IMPORT>['importUploads']
type FileReport = Report['files'][number]

export const isTaken = ({ outcome }: FileReport): boolean => outcome === 'STORED' || outcome === 'UPDATED'
const hasProblem = (file: FileReport): boolean =>
  file.outcome === 'REFUSED' || file.warnings.length + file.conflicts.length > 0

const MOST_ROWS = 50

const codes = (all: string[]): string =>
  all.length === 0 ? 'None' : `${all.length}: ${all.slice(0, 40).join(', ')}${all.length > 40 ? ', …' : ''}`

export function ImportReport({ report: { dryRun, files, newSites, commonSites } }: { report: Report }) {
  const ties = new Set(files.flatMap((file) => (isTaken(file) ? file.ties : [])))
  const rank = (file: FileReport): number =>
    file.outcome === 'REFUSED' ? 0 : hasProblem(file) ? 1 : file.supersedes.length > 0 ? 2 : 3
  const outcomes = {
    STORED: dryRun ? 'New' : 'Stored',
    UPDATED: 'Updated',
    DUPLICATE: 'Already there',
    REFUSED: 'Refused',
    SKIPPED: 'Skipped',
  }
  const problems = files.filter(hasProblem).length
  return (
    <>
      <Facts
        facts={{
          'New sites': codes(newSites),
          'Ties (permanent sites)': codes(commonSites.filter((code) => ties.has(code))),
          'Other known sites': codes(commonSites.filter((code) => !ties.has(code))),
          Problems: problems === 0 ? 'None' : `In ${count(problems, 'file')}`,
        }}
      />
      <Table label="Files of the import" headings={['File', 'Epoch', 'Outcome', 'Details']}>
        {files
          .toSorted((a, b) => rank(a) - rank(b))
          .slice(0, MOST_ROWS)
          .map((file, i) => (
            <tr key={i}>
              <th scope="row">{file.name}</th>
              <td className="nowrap">{day(file.epoch)}</td>
              <td>
                <span className={`badge ${file.outcome === 'REFUSED' ? 'error' : isTaken(file) ? 'success' : ''}`}>
                  {outcomes[file.outcome]}
                </span>
              </td>
              <td className="lines">
                {inAppWords(
                  [
                    file.message,
                    ...file.supersedes.map((name) => `It supersedes ${name}`),
                    ...(file.outcome === 'REFUSED' ? [] : file.conflicts),
                    ...file.warnings,
                  ].join('.\n'),
                )}
                .
              </td>
            </tr>
          ))}
      </Table>
      {files.length > MOST_ROWS && (
        <p className="hint">
          And {count(files.length - MOST_ROWS, 'more file')}. Those with problems are listed first.
        </p>
      )}
    </>
  )
}
