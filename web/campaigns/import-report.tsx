/** What an import would do, or did. Files of which the same is true stand together, and none is left out. */
import { graphql, type ResultOf } from '../client/graphql'
import { inAppWords } from '../settings/app-words'
import { count, day } from '../ui/format'
import { Facts } from '../ui/layout'
import { Notice } from '../ui/states'
import '../corrections/corrections.css'
import './import-report.css'

export const IMPORT = graphql(`
  mutation Import(
    $files: [UploadInput!]!
    $dryRun: Boolean
    $skip: [String!]
    $role: FileRole
    $kind: DatasetKind
    $datasetName: String
    $helmert: String
    $removeConstraints: Boolean
    $frame: String
    $rename: [RenameInput!]
    $positions: [PositionInput!]
    $sigmaMm: SigmasInput
  ) {
    importUploads(
      files: $files
      dryRun: $dryRun
      skip: $skip
      role: $role
      kind: $kind
      datasetName: $datasetName
      helmert: $helmert
      removeConstraints: $removeConstraints
      frame: $frame
      rename: $rename
      positions: $positions
      sigmaMm: $sigmaMm
    ) {
      dryRun
      warnings
      newSites
      commonSites
      files {
        name
        outcome
        message
        transformation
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

/** A refusal tells its conflicts itself. */
const problemsOf = (file: FileReport): string[] => [
  ...(file.outcome === 'REFUSED' ? [] : file.conflicts),
  ...file.warnings,
]
const hasProblem = (file: FileReport): boolean => file.outcome === 'REFUSED' || problemsOf(file).length > 0

const OUTCOMES = {
  STORED: 'Stored',
  UPDATED: 'Updated',
  DUPLICATE: 'Already there',
  REFUSED: 'Refused',
  SKIPPED: 'Skipped',
}

const codes = (all: string[]): string =>
  all.length === 0 ? 'None' : `${all.length}: ${all.slice(0, 40).join(', ')}${all.length > 40 ? ', …' : ''}`

const sentence = (text: string): string => `${inAppWords(text).replace(/\.$/, '')}.`

/** Refusals first, then warnings, then what replaces something, and among equals the smaller groups. */
function groupsOf(files: FileReport[]): FileReport[][] {
  const groups = new Map<string, FileReport[]>()
  for (const file of files) {
    const { outcome, message, transformation, supersedes } = file
    const key = JSON.stringify([outcome, message, transformation, problemsOf(file), supersedes.length > 0])
    const group = groups.get(key)
    if (group) group.push(file)
    else groups.set(key, [file])
  }
  const rankOf = (file: FileReport): number =>
    [file.outcome === 'REFUSED', hasProblem(file), file.supersedes.length > 0, isTaken(file), true].indexOf(true)
  return [...groups.values()].sort((a, b) => rankOf(a[0]!) - rankOf(b[0]!) || a.length - b.length)
}

interface Props {
  report: Report
  /** The names of the files that were taken out. */
  skip: string[]
  /** Takes a file out, or puts it back. */
  onToggle: (name: string) => void
}

export function ImportReport(props: Props) {
  const { files, warnings, newSites, commonSites } = props.report
  const ties = new Set(files.flatMap((file) => (isTaken(file) ? file.ties : [])))
  const troubled = files.filter(hasProblem).length
  const places = [...(warnings.length > 0 ? ['the options'] : []), ...(troubled > 0 ? [count(troubled, 'file')] : [])]
  return (
    <>
      <Facts
        facts={{
          'New sites': codes(newSites),
          'Ties (permanent sites)': codes(commonSites.filter((code) => ties.has(code))),
          'Other known sites': codes(commonSites.filter((code) => !ties.has(code))),
          Problems: places.length === 0 ? 'None' : `In ${places.join(' and ')}`,
        }}
      />
      {warnings.map((warning) => (
        <Notice key={warning} tone="warning">
          {sentence(warning)}
        </Notice>
      ))}
      <ul className="import-groups" aria-label="Files of the import">
        {groupsOf(files).map((group, i) => (
          <Group key={i} files={group} {...props} />
        ))}
      </ul>
    </>
  )
}

/** More files than this are folded away under their number. */
const FEW = 3

function Group({ files, report: { dryRun }, skip, onToggle }: Props & { files: FileReport[] }) {
  const first = files[0]!
  const { outcome, message, transformation } = first
  const tone = outcome === 'REFUSED' ? 'error' : isTaken(first) ? 'success' : ''
  const epochs = files.flatMap(({ epoch }) => epoch ?? []).sort()
  const list = (
    <ul className="entries">
      {files.map(({ name, epoch, supersedes }, i) => {
        const action = skip.includes(name) ? 'Put back' : 'Take out'
        const details = [...(epoch ? [day(epoch)] : []), ...supersedes.map((old) => `supersedes ${old}`)]
        return (
          <li key={i}>
            <span>
              <strong>{name}</strong>
              <small>{details.join(', ')}</small>
            </span>
            {dryRun && (outcome !== 'SKIPPED' || skip.includes(name)) && (
              <button aria-label={`${action} ${name}`} onClick={() => onToggle(name)}>
                {action}
              </button>
            )}
          </li>
        )
      })}
    </ul>
  )
  return (
    <li>
      <p>
        <span className={`badge ${tone}`}>{dryRun && outcome === 'STORED' ? 'New' : OUTCOMES[outcome]}</span>{' '}
        {sentence(message)} {transformation && sentence(transformation)}
      </p>
      {problemsOf(first).map((problem) => (
        <Notice key={problem} tone="warning">
          {sentence(problem)}
        </Notice>
      ))}
      {files.length <= FEW ? (
        list
      ) : (
        <details>
          <summary>
            {count(files.length, 'file')}
            {epochs.length > 0 && `, from ${day(epochs[0])} to ${day(epochs.at(-1))}`}
            {first.supersedes.length > 0 && ', which supersede stored ones'}
          </summary>
          {list}
        </details>
      )}
    </li>
  )
}
