/** Offers an empty catalogue the data of a public archive. */
import type { VariablesOf } from 'gql.tada'
import { useRouter } from 'next/navigation'
import { useRef, useState, type SubmitEvent } from 'react'
import { request } from '../client/request'
import { useAction } from '../ui/action'
import { Segmented } from '../ui/controls'
import { Field, textOf } from '../ui/forms'
import { Card } from '../ui/layout'
import { Notice } from '../ui/states'
import './archives.css'
import { START_FETCH, useFetchJob } from './fetch-data'

type Choice = Omit<VariablesOf<typeof START_FETCH>, 'dryRun'>
type Archive = Choice['archive']
type Area = NonNullable<Choice['region']> | 'BOX' | 'SITES'

const ARCHIVES = [
  ['NGL', 'NGL daily series'],
  ['EPN', 'EPN weekly solutions'],
] as const

const ABOUT: Record<Archive, string> = {
  NGL: "The Nevada Geodetic Laboratory's series of stations all over the world, with their steps and its MIDAS velocities.",
  EPN: "The EUREF Permanent Network's combined solutions, with its multi-year solution as the datum, and the site logs.",
}

const AREAS: Record<Area, string> = {
  CENTRAL_EUROPE: 'Central Europe',
  EUROPE: 'All of Europe',
  BOX: 'In a box',
  SITES: 'By their codes',
}

const SIDES = { west: 'West', south: 'South', east: 'East', north: 'North' }

/** Fewer than the command takes, so that the first map is there in minutes. */
const USUAL_STATIONS = 50

function choiceIn(form: HTMLFormElement, archive: Archive, area: Area): Choice {
  const text = textOf(form)
  const number = (name: string): number | null => (text(name) === null ? null : Number(text(name)))
  const side = (name: keyof typeof SIDES): number => Number(text(name))
  return {
    archive,
    sites: text('sites')?.match(/[^\s,;]+/g),
    region: area === 'BOX' || area === 'SITES' ? null : area,
    box: area === 'BOX' ? { west: side('west'), south: side('south'), east: side('east'), north: side('north') } : null,
    minYears: number('minYears'),
    maxStations: number('maxStations'),
    from: text('from'),
    to: text('to'),
  }
}

export function FetchCard({ wide }: { wide?: boolean }) {
  const { run, busy, failure } = useAction()
  const router = useRouter()
  const job = useFetchJob()
  const form = useRef<HTMLFormElement>(null)
  const [archive, setArchive] = useState<Archive>('NGL')
  const [area, setArea] = useState<Area>('CENTRAL_EUROPE')
  /** The dry run of the form as it stands. */
  const [dryRunId, setDryRunId] = useState<string | null>(null)
  const isBusy = busy || job?.status === 'RUNNING'

  function start(dryRun: boolean): void {
    if (!form.current!.reportValidity()) return
    const choice = choiceIn(form.current!, archive, area)
    run(async () => {
      const { startFetch } = await request(START_FETCH, { ...choice, dryRun })
      if (dryRun) setDryRunId(startFetch.id)
      else router.push('/')
    })
  }
  function submit(event: SubmitEvent): void {
    event.preventDefault()
    start(false)
  }
  function chooseArchive(chosen: Archive): void {
    setArchive(chosen)
    setDryRunId(null)
  }

  return (
    <Card title="Download public data" wide={wide}>
      <form ref={form} className="fetch-form" onSubmit={submit} onChange={() => setDryRunId(null)}>
        <Segmented label="Archive" value={archive} options={ARCHIVES} onChange={chooseArchive} />
        <p>{ABOUT[archive]}</p>
        <div className="form-grid">
          <Field label="Stations">
            {(props) => (
              <select {...props} value={area} onChange={(event) => setArea(event.target.value as Area)}>
                {Object.entries(AREAS).map(([value, label]) => (
                  <option key={value} value={value}>
                    {label}
                  </option>
                ))}
              </select>
            )}
          </Field>
          {area === 'SITES' ? <Codes /> : <Criteria archive={archive} />}
        </div>
        {area === 'BOX' && <Box />}
        {archive === 'EPN' && <Weeks />}
        <div className="buttons">
          <button type="submit" className="primary" disabled={isBusy}>
            Download
          </button>
          <button type="button" disabled={isBusy} onClick={() => start(true)}>
            How much is it?
          </button>
        </div>
        {job?.id === dryRunId && job.status === 'SUCCEEDED' && (
          <Notice>{[job.plan, ...job.warnings].join('\n')}</Notice>
        )}
        {failure}
        <small>Both buttons have the server contact the archive. What it downloads is then adjusted.</small>
      </form>
    </Card>
  )
}

const Codes = () => (
  <Field label="Codes" hint="Such as POTS, GOPE, WTZR">
    {(props) => <input {...props} name="sites" required pattern=".*\w.*" spellCheck={false} />}
  </Field>
)

const Criteria = ({ archive }: { archive: Archive }) => (
  <>
    <Field label="At most" hint="Long and well spread">
      {(props) => (
        <input {...props} name="maxStations" type="number" required min={1} max={2000} defaultValue={USUAL_STATIONS} />
      )}
    </Field>
    {archive === 'NGL' && (
      <Field label="Least span" hint="In years">
        {(props) => <input {...props} name="minYears" type="number" min={0} max={100} step="any" defaultValue={2.5} />}
      </Field>
    )}
  </>
)

const Box = () => (
  <div className="form-grid sides">
    {Object.entries(SIDES).map(([name, label]) => (
      <Field key={name} label={`${label} (°)`}>
        {(props) => <input {...props} name={name} type="number" required step="any" />}
      </Field>
    ))}
  </div>
)

const Weeks = () => (
  <div className="form-grid">
    <Field label="From" hint="Empty: three years before the last">
      {(props) => <input {...props} name="from" type="date" min="1996-01-01" />}
    </Field>
    <Field label="To" hint="Empty: the newest week">
      {(props) => <input {...props} name="to" type="date" min="1996-01-01" />}
    </Field>
  </div>
)
