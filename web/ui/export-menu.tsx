import { useState } from 'react'
import { exported } from '../client/request'
import { Menu } from './controls'
import { download } from './download'
import { Notice } from './states'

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
  const [{ busy, message }, setState] = useState({ busy: false, message: '' })
  function save(format: string): void {
    setState({ busy: true, message: '' })
    exported(format, options).then(
      ({ name, content }) => {
        download(name, content)
        setState({ busy: false, message: '' })
      },
      (error: unknown) => setState({ busy: false, message: (error as Error).message }),
    )
  }
  return (
    <Menu label="Export">
      {note && <p className="hint">{note}</p>}
      {Object.entries(formats).map(([format, label]) => (
        <button key={format} disabled={busy} onClick={() => save(format)}>
          {label}
        </button>
      ))}
      {message && <Notice tone="error">{message}</Notice>}
    </Menu>
  )
}
