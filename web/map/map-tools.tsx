/** The controls that every map has: the arrows' scale, the layers, and saving. */
import { Menu } from '../ui/controls'
import { download } from '../ui/download'
import { LAYERS } from './scene'
import type { MapState } from './use-map'

/** `data` adds formats, each by its label, extension and maker. */
export function MapTools({
  map,
  fileName,
  data = [],
}: {
  map: MapState
  fileName: string
  data?: [string, string, () => Blob][]
}) {
  const { scene, naturalPixelsPerMm, tiles, controller, set } = map
  const layers = Object.keys(LAYERS) as (keyof typeof LAYERS)[]
  const toggle = (toggled: string): void =>
    set({ off: layers.filter((layer) => scene.layers[layer] === (layer === toggled)).join() })
  const formats: [string, string, () => Blob | Promise<Blob>][] = controller
    ? [['Map as SVG', 'svg', () => controller.toSvg()], ['Map as PNG', 'png', () => controller.toPng()], ...data]
    : []
  const save = async (extension: string, make: () => Blob | Promise<Blob>): Promise<void> =>
    download(`${scene.simulated ? 'simulated-' : ''}${fileName}.${extension}`, await make())

  return (
    <>
      <label className="slider">
        Scale
        <input
          type="range"
          aria-label="Scale of the arrows"
          min={-3}
          max={3}
          step={0.25}
          value={Math.log2(scene.pixelsPerMm / naturalPixelsPerMm)}
          onChange={({ target }) =>
            set({
              scale: target.value === '0' ? null : (naturalPixelsPerMm * 2 ** Number(target.value)).toPrecision(3),
            })
          }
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
      <Menu label="Save">
        {formats.map(([label, extension, make]) => (
          <button key={extension} onClick={() => void save(extension, make)}>
            {label}
          </button>
        ))}
      </Menu>
    </>
  )
}
