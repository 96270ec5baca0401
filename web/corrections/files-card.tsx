/** The stored files that are no solutions, and all that are withdrawn. */
import { graphql, type ResultOf } from '../client/graphql'
import { request, useQuery } from '../client/request'
import { rethrowInAppWords } from '../settings/app-words'
import { useAction } from '../ui/action'
import { day } from '../ui/format'
import { Card } from '../ui/layout'
import { Failure } from '../ui/states'
import { ShortList } from './short-list'
import { WithdrawFile } from './withdraw-file'

const FILES = graphql(`
  query ImportedFiles($roles: [FileRole!], $withdrawn: Boolean) {
    importedFiles(roles: $roles, withdrawn: $withdrawn, first: 1000) {
      totalCount
      nodes {
        sha256
        name
        role
        importedAt
        withdrawnAt
      }
    }
  }
`)

const RESTORE = graphql(`
  mutation Restore($sha256: String!) {
    restoreFiles(sha256s: [$sha256]) {
      sha256
    }
  }
`)

type Files = ResultOf<typeof FILES>['importedFiles']

const ROLES = {
  SOLUTION: 'Solution',
  REFERENCE: 'Reference',
  FIELD: 'Velocity field',
  COMPANION: 'Part of a reference',
  EVENTS: 'Events or equipment',
}

const About = ({ file: { name, role, importedAt, withdrawnAt } }: { file: Files['nodes'][number] }) => (
  <span>
    {name}
    <small>
      {ROLES[role]}, {withdrawnAt ? `withdrawn on ${day(withdrawnAt)}` : `imported on ${day(importedAt)}`}
    </small>
  </span>
)

const Rest = ({ nodes, totalCount }: Files) =>
  totalCount > nodes.length && <p className="hint">These are the newest of {totalCount}. The API lists them all.</p>

export function FilesCard() {
  const kept = useQuery(FILES, { roles: ['REFERENCE', 'FIELD', 'COMPANION', 'EVENTS'], withdrawn: false })
  const gone = useQuery(FILES, { withdrawn: true })
  const { run, busy, failure } = useAction()
  const error = kept.error ?? gone.error
  if (error) return <Failure error={error} />
  const files = kept.data?.importedFiles
  const withdrawn = gone.data?.importedFiles
  if (!files || !withdrawn || files.totalCount + withdrawn.totalCount === 0) return null
  return (
    <Card title="References, events and withdrawn files" wide>
      <ShortList
        label="References and events"
        items={files.nodes.map((file) => (
          <li key={file.sha256}>
            <About file={file} />
            <WithdrawFile name={file.name} sha256={file.sha256} />
          </li>
        ))}
      />
      <Rest {...files} />
      {withdrawn.totalCount > 0 && (
        <>
          <h3>Withdrawn</h3>
          {failure}
          <ShortList
            label="Withdrawn files"
            items={withdrawn.nodes.map((file) => (
              <li key={file.sha256}>
                <About file={file} />
                <button
                  aria-label={`Restore ${file.name}`}
                  disabled={busy}
                  onClick={() => run(() => request(RESTORE, { sha256: file.sha256 }).catch(rethrowInAppWords))}
                >
                  Restore
                </button>
              </li>
            ))}
          />
          <Rest {...withdrawn} />
        </>
      )}
    </Card>
  )
}
