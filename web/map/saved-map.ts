import type { Figure, FigureLayout } from '../../drawing/figure'
import { mapFigure, planMap, type MapSource } from '../../drawing/map/map-figure'
import { loadBasemap } from './load-basemap'
import { pictureOfTiles, type TileSource } from './tiles'

/** What the screen shows, on its tiles with their credit, or else on the bundled outlines. */
export async function savedMap(
  { scene, view }: MapSource,
  tiles: TileSource | undefined,
  layout: FigureLayout,
): Promise<Figure> {
  if (tiles) {
    const credits = [...(scene.credits ?? []), tiles.credit]
    const plan = planMap({ scene: { ...scene, credits }, view }, layout)
    return mapFigure(plan, { picture: await pictureOfTiles(tiles, plan.view, view) })
  }
  const plan = planMap({ scene, view }, layout)
  const basemap = await loadBasemap(plan.view.size > view.size ? plan.view : view).catch(() => {
    throw new Error('The coasts and borders could not be loaded. Check that the server is running, and try again.')
  })
  return mapFigure(plan, { basemap })
}
