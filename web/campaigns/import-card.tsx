/** Drop files, see the dry run, confirm. */
import { useRef, useState } from 'react'
import { request, upload } from '../client/request'
import { useSession } from '../client/session'
import { useAction } from '../ui/action'
import { count } from '../ui/format'
import { Field, textOf } from '../ui/forms'
import { Card } from '../ui/layout'
import { Notice } from '../ui/states'
import { chosenFiles, droppedFiles, type Picked } from './dropped-files'
import { IMPORT, ImportReport, isTaken, type Report } from './import-report'

type Uploaded = { id: string; name: string }[]

export function ImportCard({ campaignNames }: { campaignNames: string[] }) {
  const { largestUploadBytes } = useSession()
  const { run, busy, failure } = useAction()
  const form = useRef<HTMLFormElement>(null)
  const [files, setFiles] = useState<Uploaded>([])
  const [report, setReport] = useState<Report | null>(null)
  const [doing, setDoing] = useState('')
  const [hovering, setHovering] = useState(false)
  /** Options that changed after a dry run need another before they can be confirmed. */
  const [edited, setEdited] = useState(false)

  async function send(uploads: Uploaded, dryRun: boolean): Promise<void> {
    setDoing(`${dryRun ? 'Checking' : 'Importing'} ${count(uploads.length, 'file')}`)
    setEdited(false)
    setReport(null)
    setReport((await request(IMPORT, { files: uploads, dryRun, ...optionsOf(form.current!) })).importUploads)
    if (!dryRun) reset()
  }

  function reset(): void {
    setFiles([])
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
        <Options campaignNames={campaignNames} />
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
      {report && <ImportReport report={report} />}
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

function optionsOf(form: HTMLFormElement) {
  const text = textOf(form)
  const rename = text('rename')
    ?.split(/[,;]/)
    .map((pair) => {
      const [from, to] = pair.split('=')
      if (!from || !to) throw new Error('Write new codes as OLD=NEW, with commas between them.')
      return { from, to }
    })
  const positions = text('positions')
    ?.split(';')
    .map((entry) => {
      const [site, numbers = ''] = entry.split('=')
      const position = numbers
        .trim()
        .split(/[\s,]+/)
        .map(Number)
      if (!site || position.length !== 3 || position.some(Number.isNaN))
        throw new Error('Write a site as CODE=X Y Z or CODE=latitude longitude height, with semicolons between sites.')
      return { site, position }
    })
  const kind = text('kind') as 'CAMPAIGN' | 'PERMANENT' | null
  return {
    kind,
    rename,
    positions,
    datasetName: text('name'),
    helmert: text('helmert')?.replace('none', ''),
    frame: text('frame'),
    sigmaMm: sigmasIn(text('sigmas')),
  }
}

function sigmasIn(text: string | null | undefined) {
  if (!text) return undefined
  const [, horizontal, vertical] = /^(\d*\.?\d+)[\s,;]+(\d*\.?\d+)$/.exec(text.trim()) ?? []
  if (!horizontal || !vertical)
    throw new Error('Write the sigmas as two numbers in mm, horizontal and vertical, such as 2 6.')
  return { horizontal: Number(horizontal), vertical: Number(vertical) }
}

function Options({ campaignNames }: { campaignNames: string[] }) {
  return (
    <div className="form-grid">
      <Field label="Kind of solutions">
        {(props) => (
          <select {...props} name="kind">
            <option value="">Tell from the files</option>
            <option value="CAMPAIGN">Campaign</option>
            <option value="PERMANENT">Permanent</option>
          </select>
        )}
      </Field>
      <Field label="Campaign or series name">
        {(props) => <input {...props} name="name" list="campaign-names" placeholder="By date" />}
      </Field>
      <datalist id="campaign-names">
        {campaignNames.map((name) => (
          <option key={name} value={name} />
        ))}
      </datalist>
      <Field label="Transformation">
        {(props) => (
          <select {...props} name="helmert">
            <option value="">As the last of its kind</option>
            <option value="TRS">Seven parameters</option>
            <option value="TR">Translation and rotation</option>
            <option value="T">Translation</option>
            <option value="none">None: it is in the frame</option>
          </select>
        )}
      </Field>
      <Field label="New site codes">{(props) => <input {...props} name="rename" placeholder="OLD=NEW" />}</Field>
      <Field label="Frame of the files">{(props) => <input {...props} name="frame" placeholder="ITRF2020" />}</Field>
      <Field label="Site of a series of offsets">
        {(props) => <input {...props} name="positions" placeholder="CODE=lat lon height, or X Y Z" />}
      </Field>
      <Field label="Sigmas of files without any, in mm">
        {(props) => <input {...props} name="sigmas" placeholder="Horizontal and vertical: 2 6" />}
      </Field>
    </div>
  )
}
