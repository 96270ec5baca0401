/** The controls that every map has: the arrows' scale, the layers, and the files of what it shows. */
import { useState } from 'react'
import { FileMenu, type FileGroup } from '../ui/export-menu'
import { count } from '../ui/format'
import { Menu } from '../ui/menu'
import type { Bounds } from './map-controller'
import { LAYERS } from '../../drawing/map/scene'
import { within, type MapState } from './use-map'

interface Props {
  map: MapState
  /** Of the pictures, without an extension. */
  fileName: string
  /** The files of the data within these bounds, or without any of all that pass the filters. */
  filesWithin: (bounds: Bounds | undefined) => FileGroup[]
}

export function MapTools(props: Props) {
  const { scene, naturalPixelsPerMm, tiles, set } = props.map
  const layers = Object.keys(LAYERS) as (keyof typeof LAYERS)[]
  const toggle = (toggled: string): void =>
    set({ off: layers.filter((layer) => scene.layers[layer] === (layer === toggled)).join() })
  const rescale = (power: number): void =>
    set({ scale: power === 0 ? null : (naturalPixelsPerMm * 2 ** power).toPrecision(3) }, 'replace')
  return (
    <div className="map-tools">
      <label className="slider">
        Scale
        <input
          type="range"
          aria-label="Scale of the arrows"
          min={-3}
          max={3}
          step={0.25}
          value={Math.log2(scene.pixelsPerMm / naturalPixelsPerMm)}
          onChange={({ target }) => rescale(Number(target.value))}
        />
      </label>
      <Menu label="Layers">
        {layers.map((layer) => (
          <label key={layer} className="check">
            <input type="checkbox" checked={scene.layers[layer]} onChange={() => toggle(layer)} /> {LAYERS[layer]}
          </label>
        ))}
        <label className="check">
          <input type="checkbox" checked={tiles} onChange={() => set({ tiles: tiles ? null : 1 })} /> OpenStreetMap
          tiles (uses the internet)
        </label>
      </Menu>
      <MapExport {...props} />
    </div>
  )
}

function MapExport({ map: { scene, bounds, controller, isReady }, fileName, filesWithin }: Props) {
  const [beyondView, setBeyondView] = useState(false)
  if (!controller || !isReady) return <FileMenu groups={[{ note: 'The map has no velocities yet.', files: {} }]} />

  const stem = scene.simulated ? `simulated-${fileName}` : fileName
  const pictures = {
    'Map as SVG': () => Promise.resolve({ name: `${stem}.svg`, content: controller.toSvg() }),
    'Map as PNG': async () => ({ name: `${stem}.png`, content: await controller.toPng() }),
  }
  const outside = scene.sites.length - within(bounds, scene.sites).length
  return (
    <FileMenu groups={[{ files: pictures }, ...filesWithin(beyondView ? undefined : bounds)]}>
      {outside > 0 && (
        <label className="check">
          <input type="checkbox" checked={beyondView} onChange={() => setBeyondView(!beyondView)} />
          Also write the {count(outside, 'site')} outside the view
        </label>
      )}
    </FileMenu>
  )
}
