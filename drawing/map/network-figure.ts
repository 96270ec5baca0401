/** The map of a network for which nobody has chosen a view. */
import { PRINT_PALETTE, type Figure, type FigureLayout } from '../figure'
import type { Basemap } from './basemap'
import { viewOfBounds, viewOfSites } from './fit'
import { frameWidthOf, mapFigure, planMap } from './map-figure'
import { naturalScales, type MapSite, type Scene } from './scene'
import { DETAILED_SIZE, type Bounds } from './viewport'

const USUAL_WIDTH_PX = 700

export interface Network extends Pick<Scene, 'sites' | 'title' | 'caption' | 'unit' | 'simulated' | 'credits'> {
  /** All are on by default. */
  layers?: Partial<Scene['layers']>
  basemap?: Basemap | undefined
  /** By default those of the sites with their arrows. */
  bounds?: Bounds
}

/** Whether a map of these sites is so close that it should have the detailed outlines. */
export const needsDetail = (sites: MapSite[]): boolean => viewOfSites(sites, 0, USUAL_WIDTH_PX).size >= DETAILED_SIZE

export function networkFigure(network: Network, layout: FigureLayout): Figure {
  const { sites, title, caption, unit, simulated, credits, bounds } = network
  const width = frameWidthOf(layout.width)
  const scales = naturalScales(sites, width)
  const layers = { arrows: true, ellipses: true, vertical: true, labels: true, thin: true, ...network.layers }
  const scene = {
    sites,
    title,
    caption,
    unit,
    simulated,
    credits,
    ...scales,
    layers,
    selected: null,
    palette: PRINT_PALETTE,
  }
  const view = bounds ? viewOfBounds(bounds, width) : viewOfSites(sites, scales.pixelsPerMm, width)
  return mapFigure(planMap({ scene, view }, layout), network)
}
