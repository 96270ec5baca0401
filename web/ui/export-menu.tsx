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

export const SERIES_FORMATS = { pos: 'Series as PBO pos', 'series-csv': 'Series as CSV' }

export interface FileGroup {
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

/** `children` stand above the groups. */
export function FileMenu({ groups, children }: { groups: FileGroup[]; children?: ReactNode }) {
  return (
    <Menu label="Export">
      {children}
      {groups.map((group) => (
        <Files key={Object.keys(group.files).join() || group.note} {...group} />
      ))}
    </Menu>
  )
}

function Files({ note, files }: FileGroup) {
  const { run, busy, failure } = useAttempt()
  return (
    <div className="file-group">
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
