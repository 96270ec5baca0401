import { readBasemap, type Basemap } from '../../drawing/map/basemap'
import { DETAILED_SIZE, type Viewport } from '../../drawing/map/viewport'

const loaded = new Map<string, Promise<Basemap>>()

/** The outlines that are served with the app. The detailed ones are five times as large, and wait for a close view. */
export function loadBasemap({ size }: Viewport): Promise<Basemap> {
  const url = `/basemap/countries-${size >= DETAILED_SIZE ? 10 : 50}m.json`
  if (!loaded.has(url)) {
    const basemap = fetch(url).then(async (response) => readBasemap(await response.json()))
    loaded.set(url, basemap)
    basemap.catch(() => loaded.delete(url))
  }
  return loaded.get(url)!
}
