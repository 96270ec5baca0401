import { request } from '../client/request'
import { useAttempt } from '../ui/action'
import { download } from '../ui/download'
import { day } from '../ui/format'
import type { SetParams } from '../ui/url-state'
import { ORDERS, SORTS, STATES, type Filters } from './queue-entries'
import { EVENTS_FILE, type Queue } from './review-data'

const EFFECTS = [0.05, 0.1, 0.3, 1]

interface Props {
  filters: Filters
  set: SetParams
  adjustment: Queue['currentAdjustment']
}

export function FilterBar({ filters, set, adjustment }: Props) {
  const change: SetParams = (changes, entry) => set({ ...changes, event: null, zoom: null }, entry)
  const choice = (label: string, key: 'state' | 'sort' | 'order', options: Record<string, string>) => (
    <select aria-label={label} value={filters[key]} onChange={({ target }) => change({ [key]: target.value })}>
      {Object.entries(options).map(([value, text]) => (
        <option key={value} value={value}>
          {text}
        </option>
      ))}
    </select>
  )
  const effects = [...new Set([...EFFECTS, filters.leastEffect])].filter((effect) => effect > 0)
  return (
    <div className="buttons filter-bar">
      <h1>Review</h1>
      {choice('State', 'state', STATES)}
      <input
        type="search"
        aria-label="Sites"
        placeholder="Sites"
        value={filters.sites}
        onChange={({ target }) => change({ sites: target.value }, 'replace')}
      />
      {choice('Sort of event', 'sort', SORTS)}
      <select
        aria-label="Least effect"
        value={filters.leastEffect || ''}
        onChange={({ target }) => change({ effect: target.value })}
      >
        <option value="">Any effect</option>
        {effects.map((effect) => (
          <option key={effect} value={effect}>
            From {effect} mm/yr
          </option>
        ))}
      </select>
      {choice('Order', 'order', ORDERS)}
      {filters.common && (
        <button onClick={() => change({ common: null })}>Leave the step of {day(filters.common)}</button>
      )}
      {adjustment && <ExportEvents id={adjustment.id} simulated={adjustment.summary?.simulated ?? false} />}
    </div>
  )
}

function ExportEvents({ id, simulated }: { id: string; simulated: boolean }) {
  const { run, busy, failure } = useAttempt()
  async function save(): Promise<void> {
    const text = (await request(EVENTS_FILE, { id })).adjustment?.eventsFile ?? ''
    const name = `${simulated ? 'simulated-' : ''}adjustment-${id}-events.csv`
    download({ name, content: new Blob([text], { type: 'text/csv' }) })
  }
  return (
    <>
      <button
        className="export"
        title={`The declared and automatic events of adjustment ${id}, as a file that reproduces it`}
        disabled={busy}
        onClick={() => run(save)}
      >
        Export events
      </button>
      {failure}
    </>
  )
}
