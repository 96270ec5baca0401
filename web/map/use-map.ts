/** A map's state, all of it in the URL. */
import { useMemo, useState } from 'react'
import { PALETTES, useTheme } from '../ui/theme'
import { numbersIn, type SetParams } from '../ui/url-state'
import type { Bounds, Camera, MapController } from './map-controller'
import { LAYERS, naturalScales, type MapSite, type Scene } from './scene'

export interface MapState {
  scene: Scene
  naturalPixelsPerMm: number
  tiles: boolean
  camera: Camera | undefined
  /** Undefined until the map is there. */
  bounds: Bounds | undefined
  controller: MapController | undefined
  set: SetParams
  setBounds: (bounds: Bounds) => void
  setController: (controller: MapController | undefined) => void
  /** Marks a site for a moment, without selecting it. */
  setPointedAt: (code: string | null) => void
}

export const within = <Site extends Pick<MapSite, 'latitude' | 'longitude'>>(
  bounds: Bounds | undefined,
  sites: Site[],
): Site[] =>
  sites.filter(
    ({ latitude: lat, longitude: lon }) =>
      !bounds || (lat >= bounds.south && lat <= bounds.north && lon >= bounds.west && lon <= bounds.east),
  )

export type MapContent = Pick<Scene, 'sites' | 'focus' | 'backdrop' | 'overlay' | 'title' | 'caption' | 'simulated'> & {
  /** The scales follow these, so that a filter does not change them. */
  all: MapSite[]
}

export function useMap(
  { all, sites, focus, backdrop, overlay, title, caption, simulated }: MapContent,
  params: URLSearchParams,
  set: SetParams,
): MapState {
  const [bounds, setBounds] = useState<Bounds>()
  const [controller, setController] = useState<MapController>()
  const [pointedAt, setPointedAt] = useState<string | null>(null)
  const palette = PALETTES[useTheme()]
  const natural = useMemo(() => naturalScales(all, innerWidth), [all])
  const [chosen = 0] = numbersIn(params, 'scale') ?? []
  const off = params.get('off') ?? ''
  const selected = pointedAt ?? params.get('site')

  const scene = useMemo((): Scene => {
    const layers = Object.fromEntries(
      Object.keys(LAYERS).map((layer) => [layer, !off.split(',').includes(layer)]),
    ) as Scene['layers']
    const pixelsPerMm = chosen > 0 ? chosen : natural.pixelsPerMm
    return {
      sites,
      focus,
      backdrop,
      overlay,
      title,
      caption,
      simulated,
      palette,
      layers,
      selected,
      pixelsPerMm,
      verticalRange: natural.verticalRange,
    }
  }, [sites, focus, backdrop, overlay, title, caption, simulated, palette, off, selected, chosen, natural])

  const [latitude, longitude = 0, zoom = 5] = numbersIn(params, 'at', 3) ?? []
  const camera = latitude === undefined ? undefined : { latitude, longitude, zoom }
  const tiles = params.has('tiles')
  return {
    scene,
    naturalPixelsPerMm: natural.pixelsPerMm,
    tiles,
    camera,
    bounds,
    controller,
    set,
    setBounds,
    setController,
    setPointedAt,
  }
}
