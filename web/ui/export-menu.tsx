import type { ReactNode } from 'react'
import { exported, type ExportOptions, type NamedFile } from '../client/request'
import { useAttempt } from './action'
import { download } from './download'
import { Menu } from './menu'

/** They are the same in every frame and at every epoch. */
export const TERM_FORMATS = {
  'events-csv': 'Events as CSV',
  'seasonal-csv': 'Seasonal terms as CSV',
  'noise-csv': 'Noise as CSV',
}

export const SOLUTION_FORMATS = {
  report: 'Report',
  sinex: 'SINEX with full covariance',
  discontinuities: 'Discontinuity list',
  'post-seismic': 'Post-seismic terms',
  'seasonal-sinex': 'Seasonal terms',
  globk: 'GLOBK velocities',
  psvelo: 'GMT psvelo',
  'bernese-crd': 'Bernese CRD',
  'bernese-vel': 'Bernese VEL',
  geojson: 'GeoJSON',
  csv: 'Positions and velocities as CSV',
  'series-csv': 'All series as CSV',
  ...TERM_FORMATS,
}

export interface FileGroup {
  /** Choices that hold for its files. */
  controls?: ReactNode
  /** What its files hold, or why there are none. */
  note?: string
  /** By the labels of their buttons. */
  files: Record<string, () => Promise<NamedFile>>
}

/** Files that the server writes. `formats` has their labels, and `options` are those of its route /exports. */
export const serverFiles = (formats: Record<string, string>, options: ExportOptions): FileGroup['files'] =>
  Object.fromEntries(Object.entries(formats).map(([format, label]) => [label, () => exported(format, options)]))

export const ExportMenu = ({ formats, options }: { formats: Record<string, string>; options: ExportOptions }) => (
  <FileMenu groups={[{ files: serverFiles(formats, options) }]} />
)

export function FileMenu({ label = 'Export', groups }: { label?: string; groups: FileGroup[] }) {
  return (
    <Menu label={label}>
      {groups.map((group) => (
        <Files key={Object.keys(group.files).join() || (group.note ?? 'controls')} {...group} />
      ))}
    </Menu>
  )
}

function Files({ controls, note, files }: FileGroup) {
  const { run, busy, failure } = useAttempt()
  return (
    <div className="file-group">
      {controls}
      {note && <p className="hint">{note}</p>}
      <div className="buttons">
        {Object.entries(files).map(([label, make]) => (
          <button key={label} disabled={busy} onClick={() => run(() => make().then(download))}>
            {label}
          </button>
        ))}
      </div>
      {failure}
    </div>
  )
}
