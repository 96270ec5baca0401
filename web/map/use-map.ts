/** A map's state. All of it is in the URL, but for the user's own layers. */
import { useMemo, useState } from 'react'
import { usePalette } from '../ui/theme'
import { numbersIn, type SetParams } from '../ui/url-state'
import type { Camera, MapController } from './map-controller'
import { LAYERS, naturalScales, type MapSite, type Scene } from '../../drawing/map/scene'
import type { Bounds } from '../../drawing/map/viewport'
import { PALETTES } from '../../drawing/palette'
import { useLayerFiles } from './layer-files'
import { TILE_SOURCES, type TileSource } from './tiles'

/** On a narrower screen the legend would hide the map, and starts closed. */
const WIDE_ENOUGH_FOR_LEGEND_PX = 560

export interface MapState {
  scene: Scene
  isReady: boolean
  focus: MapSite[]
  naturalPixelsPerMm: number
  tiles: TileSource | undefined
  legend: boolean
  /** The camera as the address has it. */
  at: string | null
  /** Undefined until the map is there. */
  bounds: Bounds | undefined
  controller: MapController | undefined
  set: SetParams
  setBounds: (bounds: Bounds) => void
  setController: (controller: MapController | undefined) => void
  /** Marks a site for a moment, without selecting it. */
  setPointedAt: (key: string | null) => void
}

export const within = <Site extends Pick<MapSite, 'latitude' | 'longitude'>>(
  bounds: Bounds | undefined,
  sites: Site[],
): Site[] =>
  sites.filter(
    ({ latitude: lat, longitude: lon }) =>
      !bounds || (lat >= bounds.south && lat <= bounds.north && lon >= bounds.west && lon <= bounds.east),
  )

export function cameraOf(at: string | null): Camera | undefined {
  const [latitude = NaN, longitude = NaN, zoom = NaN] = at?.split(',').map(parseFloat) ?? []
  return [latitude, longitude, zoom].every(Number.isFinite) ? { latitude, longitude, zoom } : undefined
}

export type MapContent = Pick<
  Scene,
  'sites' | 'backdrop' | 'overlay' | 'title' | 'caption' | 'unit' | 'simulated' | 'credits'
> & {
  /** The scales follow these, so that a filter does not change them. */
  all: MapSite[]
  /** The sites that the map opens on; by default all. */
  focus?: MapSite[]
  /** False while the sites are there and their vectors are not. */
  isReady?: boolean
}

export function useMap(
  { all, sites, focus = all, isReady = true, backdrop, overlay, title, caption, unit, simulated, credits }: MapContent,
  params: URLSearchParams,
  set: SetParams,
): MapState {
  const [bounds, setBounds] = useState<Bounds>()
  const [controller, setController] = useState<MapController>()
  const [pointedAt, setPointedAt] = useState<string | null>(null)
  const tiles = TILE_SOURCES.find(({ key }) => key === params.get('tiles'))
  const ofTheme = usePalette()
  // Tiles are light in either theme.
  const palette = tiles ? PALETTES.light : ofTheme
  const layerFiles = useLayerFiles()
  const userLayers = useMemo(() => layerFiles.filter(({ isShown }) => isShown), [layerFiles])
  const natural = useMemo(() => naturalScales(all, innerWidth), [all])
  const [chosen = 0] = numbersIn(params, 'scale') ?? []
  const off = params.get('off') ?? ''
  const selected = pointedAt ?? params.get('site')

  const shown = useMemo(
    () => ({ sites, backdrop, overlay, title, caption, unit, simulated, credits }),
    [sites, backdrop, overlay, title, caption, unit, simulated, credits],
  )
  const scene = useMemo((): Scene => {
    const layers = Object.fromEntries(
      Object.keys(LAYERS).map((layer) => [layer, !off.split(',').includes(layer)]),
    ) as Scene['layers']
    const pixelsPerMm = chosen > 0 ? chosen : natural.pixelsPerMm
    return { ...shown, userLayers, palette, layers, selected, pixelsPerMm, verticalRange: natural.verticalRange }
  }, [shown, userLayers, palette, off, selected, chosen, natural])

  return {
    scene,
    isReady,
    focus,
    naturalPixelsPerMm: natural.pixelsPerMm,
    tiles,
    legend: params.has('legend') ? params.get('legend') === 'on' : innerWidth > WIDE_ENOUGH_FOR_LEGEND_PX,
    at: params.get('at'),
    bounds,
    controller,
    set,
    setBounds,
    setController,
    setPointedAt,
  }
}
