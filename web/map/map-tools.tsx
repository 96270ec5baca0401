/** The controls that every map has: the arrows' scale, the layers, and the files of what it shows. */
import { useState } from 'react'
import { figureFiles } from '../figures/figure-files'
import { PrintControls } from '../figures/print-controls'
import { FileMenu, type FileGroup } from '../ui/export-menu'
import { count } from '../ui/format'
import { Menu } from '../ui/menu'
import type { Bounds } from '../../drawing/map/viewport'
import { croppedToSites } from '../../drawing/map/fit'
import { LAYERS } from '../../drawing/map/scene'
import { LayerFileList } from './layer-file-list'
import { savedMap } from './saved-map'
import { TILE_SOURCES } from './tiles'
import { within, type MapState } from './use-map'

const TILES_SAVED = 'The tiles go into the figure as they are on the screen, with their credit, which must stay.'
const TILES_LEFT_OUT = 'The figure has coasts and borders in place of the tiles.'

interface Props {
  map: MapState
  /** Of the pictures, without an extension. */
  fileName: string
  /** The files of the data within these bounds, or without any of all that pass the filters. */
  filesWithin: (bounds: Bounds | undefined) => FileGroup[]
}

export function MapTools(props: Props) {
  const { scene, naturalPixelsPerMm, tiles, controller, set } = props.map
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
        {TILE_SOURCES.map((source) => (
          <label key={source.key} className="check">
            <input
              type="checkbox"
              checked={source === tiles}
              onChange={() => set({ tiles: source === tiles ? null : source.key })}
            />
            {source.label} (uses the internet)
          </label>
        ))}
        <LayerFileList controller={controller} />
      </Menu>
      <MapExport {...props} />
    </div>
  )
}

function MapExport({ map: { scene, at, bounds, tiles, controller, isReady }, fileName, filesWithin }: Props) {
  const [beyondView, setBeyondView] = useState(false)
  const [cropChoice, setCropChoice] = useState<boolean>()
  const [withTiles, setWithTiles] = useState(true)
  if (!controller || !isReady) return <FileMenu groups={[{ note: 'The map has no velocities yet.', files: {} }]} />

  // A view that the user has chosen, or that a tool draws in, is saved whole unless they say otherwise.
  const crops = cropChoice ?? (at === null && !scene.overlay)
  const view = () => (crops ? croppedToSites(controller.viewport(), scene) : controller.viewport())
  const figures: FileGroup = {
    controls: (
      <PrintControls>
        <label className="check">
          <input type="checkbox" checked={crops} onChange={() => setCropChoice(!crops)} />
          Crop to the sites
        </label>
        {tiles && (
          <label className="check">
            <input type="checkbox" checked={withTiles} onChange={() => setWithTiles(!withTiles)} />
            Tiles
          </label>
        )}
      </PrintControls>
    ),
    note: tiles && (withTiles ? TILES_SAVED : TILES_LEFT_OUT),
    files: figureFiles('Map', fileName, (layout) =>
      savedMap({ scene, view: view() }, withTiles ? tiles : undefined, layout),
    ),
  }
  const outside = scene.sites.length - within(bounds, scene.sites).length
  const choice = outside > 0 && (
    <label className="check">
      <input type="checkbox" checked={beyondView} onChange={() => setBeyondView(!beyondView)} />
      Also write the {count(outside, 'site')} outside the view
    </label>
  )
  const data = filesWithin(beyondView ? undefined : bounds)
  return <FileMenu groups={[figures, ...(choice ? [{ controls: choice, files: {} }] : []), ...data]} />
}
