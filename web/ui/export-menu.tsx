import { exported } from '../client/request'
import { useAttempt } from './action'
import { Menu } from './controls'
import { download } from './download'

export const SOLUTION_FORMATS = {
  sinex: 'SINEX with full covariance',
  discontinuities: 'Discontinuity list',
  globk: 'GLOBK velocities',
  psvelo: 'GMT psvelo',
  'bernese-crd': 'Bernese CRD',
  'bernese-vel': 'Bernese VEL',
  geojson: 'GeoJSON',
  csv: 'Positions and velocities as CSV',
  'series-csv': 'All series as CSV',
}

export const SERIES_FORMATS = { pos: 'Series as PBO pos', 'series-csv': 'Series as CSV' }

/** Files that the server writes. `options` are those of its route /exports. */
export function ExportMenu({
  formats,
  options,
  note,
}: {
  formats: Record<string, string>
  options: Record<string, string>
  note?: string
}) {
  const { run, busy, failure } = useAttempt()
  const save = (format: string): void =>
    run(() => exported(format, options).then(({ name, content }) => download(name, content)))
  return (
    <Menu label="Export">
      {note && <p className="hint">{note}</p>}
      {Object.entries(formats).map(([format, label]) => (
        <button key={format} disabled={busy} onClick={() => save(format)}>
          {label}
        </button>
      ))}
      {failure}
    </Menu>
  )
}
