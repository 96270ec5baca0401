/** Drop files, see the dry run, confirm. */
import { useRef, useState } from 'react'
import { request, upload } from '../client/request'
import { useSession } from '../client/session'
import { useAction } from '../ui/action'
import { count } from '../ui/format'
import { Card } from '../ui/layout'
import { Notice } from '../ui/states'
import { chosenFiles, droppedFiles, type Picked } from './dropped-files'
import { ImportOptions, optionsOf } from './import-options'
import { IMPORT, ImportReport, isTaken, type Report } from './import-report'

type Uploaded = { id: string; name: string }[]

export function ImportCard({ campaignNames }: { campaignNames: string[] }) {
  const { largestUploadBytes } = useSession()
  const { run, busy, failure } = useAction()
  const form = useRef<HTMLFormElement>(null)
  const [files, setFiles] = useState<Uploaded>([])
  /** The names of the files that were taken out. */
  const [skip, setSkip] = useState<string[]>([])
  const [report, setReport] = useState<Report | null>(null)
  const [doing, setDoing] = useState('')
  const [hovering, setHovering] = useState(false)
  /** Options that changed after a dry run need another before they can be confirmed. */
  const [edited, setEdited] = useState(false)

  async function send(uploads: Uploaded, dryRun: boolean, skipped = skip): Promise<void> {
    setDoing(`${dryRun ? 'Checking' : 'Importing'} ${count(uploads.length, 'file')}`)
    setEdited(false)
    setReport(null)
    setSkip(skipped)
    const variables = { files: uploads, dryRun, skip: skipped, ...optionsOf(form.current!) }
    setReport((await request(IMPORT, variables)).importUploads)
    if (!dryRun) reset()
  }

  function reset(): void {
    setFiles([])
    setSkip([])
    form.current?.reset()
  }

  const add = (picking: Picked[] | Promise<Picked[]>): void =>
    run(async () => {
      const picked = await picking
      const large = picked.find(({ file }) => file.size > largestUploadBytes)
      if (large)
        throw new Error(
          `${large.name} is over the limit of ${largestUploadBytes / 1e6} MB. Gzip it, or use "epochframe import".`,
        )
      const uploads = [...files]
      for (const [i, { name, file }] of picked.entries()) {
        setDoing(`Sending file ${i + 1} of ${picked.length}`)
        uploads.push({ name, id: await upload(file) })
      }
      setFiles(uploads)
      if (uploads.length > 0) await send(uploads, true)
    })

  function toggle(name: string): void {
    const skipped = skip.includes(name) ? skip.filter((other) => other !== name) : [...skip, name]
    run(() => send(files, true, skipped))
  }

  const taken = report?.files.filter(isTaken).length ?? 0
  return (
    <Card title="Import" wide>
      <label
        className={hovering ? 'dropzone hovering' : 'dropzone'}
        onDragOver={(event) => {
          event.preventDefault()
          setHovering(true)
        }}
        onDragLeave={() => setHovering(false)}
        onDrop={(event) => {
          event.preventDefault()
          setHovering(false)
          if (!busy) add(droppedFiles(event.dataTransfer))
        }}
      >
        <strong>Drop files or folders here, or choose files</strong>
        <span>
          Solutions, series, references, site logs, events and published velocities, also in zip or tar archives.
          Nothing is stored until you confirm.
        </span>
        <input
          className="unseen"
          type="file"
          multiple
          disabled={busy}
          onChange={({ target }) => {
            add(chosenFiles(target.files))
            target.value = ''
          }}
        />
      </label>

      <form
        ref={form}
        hidden={files.length === 0 && !busy}
        onChange={() => setEdited(true)}
        onSubmit={(event) => {
          event.preventDefault()
          run(() => send(files, true))
        }}
      >
        <ImportOptions campaignNames={campaignNames} />
        <button hidden />
      </form>
      {busy && (
        <p className="loading" role="status">
          {doing}…
        </p>
      )}
      {failure}
      {report && !report.dryRun && <Notice tone="success">{count(taken, 'file')} imported.</Notice>}
      {report?.dryRun && <h3>What would happen</h3>}
      {report && <ImportReport report={report} skip={skip} onToggle={toggle} />}
      {files.length > 0 && !busy && (
        <div className="buttons">
          {edited || !report ? (
            <button className="primary" onClick={() => run(() => send(files, true))}>
              Check again
            </button>
          ) : (
            <button className="primary" disabled={taken === 0} onClick={() => run(() => send(files, false))}>
              Import {count(taken, 'file')}
            </button>
          )}
          <button
            onClick={() => {
              reset()
              setReport(null)
            }}
          >
            Discard
          </button>
        </div>
      )}
    </Card>
  )
}
