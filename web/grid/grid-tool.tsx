/** The continuous field of an adjustment or of a published field, as a layer of the map. */
import { useMemo } from 'react'
import { currentOf, useQuery } from '../client/request'
import type { Tool } from '../deformation/tool'
import type { Bounds } from '../../drawing/map/viewport'
import { serverFiles } from '../ui/export-menu'
import { count, fixed } from '../ui/format'
import { Field } from '../ui/forms'
import { Numbers, Table } from '../ui/layout'
import { Failure, Loading } from '../ui/states'
import { choiceIn, numbersIn, type SetParams } from '../ui/url-state'
import { GRID, type ContinuousField, type GridSource } from './grid-data'
import { gridOverlay } from './grid-overlay'
import { QUANTITIES, type QuantityName } from './quantities'

const FORMATS = { 'grid-csv': 'Grid as CSV', 'grid-geojson': 'Grid as GeoJSON' }

function boxIn(params: URLSearchParams): Bounds | undefined {
  const edges = numbersIn(params, 'area', 4)
  return edges ? { west: edges[0]!, south: edges[1]!, east: edges[2]!, north: edges[3]! } : undefined
}

/** A map that is zoomed out shows more than the Earth. */
const textOf = ({ west, south, east, north }: Bounds): string =>
  [Math.max(-180, west), Math.max(-90, south), Math.min(180, east), Math.min(90, north)]
    .map((edge) => edge.toFixed(4))
    .join()

/** Without a source it asks the server for nothing. */
export function useGridTool(source: GridSource | null, params: URLSearchParams, set: SetParams): Tool {
  const box = boxIn(params)
  const query = useQuery(GRID, source && { ...source, box })
  const field = source ? currentOf(query)?.continuousField : undefined
  const names = (Object.keys(QUANTITIES) as QuantityName[]).filter(
    (name) => field?.vertical !== null || !name.startsWith('up'),
  )
  const name = choiceIn(params, 'colour', names)
  const overlay = useMemo(() => (field ? gridOverlay(field.grid, QUANTITIES[name]) : undefined), [field, name])
  return {
    overlay,
    panel: (bounds) => (
      <div className="panel">
        <Field label="Colour the cells by">
          {(props) => (
            <select {...props} value={name} onChange={(event) => set({ colour: event.target.value })}>
              {names.map((one) => (
                <option key={one} value={one}>
                  {QUANTITIES[one].label}
                </option>
              ))}
            </select>
          )}
        </Field>
        <div className="buttons">
          <button disabled={!bounds} onClick={() => set({ area: bounds && textOf(bounds) })}>
            Fit the grid to the view
          </button>
          {box && <button onClick={() => set({ area: null })}>Cover all sites</button>}
        </div>
        {query.error && <Failure error={query.error} />}
        {field ? <FitSummary field={field} /> : !query.error && <Loading what="the continuous field" />}
      </div>
    ),
    files() {
      if (!field || !source) return []
      const { published, frame, ...rest } = source
      const options = {
        ...rest,
        field: published,
        frame: frame === 'ADJUSTMENT' ? null : frame,
        box: box && textOf(box),
      }
      const note = `${count(field.grid.nodes.length, 'node')}, ${field.grid.spacing}° apart.`
      return [{ note, files: serverFiles(FORMATS, options) }]
    },
  }
}

function FitSummary({ field: { siteCount, grid, horizontal, vertical } }: { field: ContinuousField }) {
  const models: Record<string, typeof horizontal> = vertical
    ? { Horizontal: horizontal, Vertical: vertical }
    : { Horizontal: horizontal }
  return (
    <>
      <p className="hint" role="status">
        {count(grid.nodes.length, 'node')}, {grid.spacing}° apart, by collocation of {count(siteCount, 'site')}. The map
        is blank where the data say nothing.{!vertical && ' This field has no vertical rates.'}
      </p>
      <Table label="Fit of the continuous field" headings={['Part', '#Length (km)', '#Error', '#Nearest']}>
        {Object.entries(models).map(([part, { correlationLengthKm, leaveOneOutRms, nearestNeighbourRms }]) => (
          <tr key={part}>
            <th scope="row">{part}</th>
            <Numbers values={[fixed(correlationLengthKm, 0), fixed(leaveOneOutRms), fixed(nearestNeighbourRms)]} />
          </tr>
        ))}
      </Table>
      <p className="hint">
        The length is that of the correlation. The error is the RMS in mm/yr of predicting each site from the others,
        beside that of taking the nearest site.
      </p>
      {Object.entries(models).map(
        ([part, { rejected }]) =>
          rejected.length > 0 && (
            <p key={part} className="hint">
              Left out of the {part.toLowerCase()} field, because their neighbours contradict them:{' '}
              {rejected.map(({ code }) => code).join(', ')}.
            </p>
          ),
      )}
    </>
  )
}
