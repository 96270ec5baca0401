/** The online tiles that a user can turn on. The server's content security policy must name their hosts. */
import { PALETTES } from '../../drawing/palette'
import type { Viewport } from '../../drawing/map/viewport'

export interface TileSource {
  /** The value of `tiles` in the address. */
  key: string
  label: string
  url: (zoom: number, column: number, row: number) => string
  /** As a figure prints it. The screen shows it too, as a link to `terms`. */
  credit: string
  terms: string
  /** Over white. A busy map is paled, so that the arrows stand out. */
  opacity: number
}

export const TILE_SOURCES: TileSource[] = [
  {
    key: '1',
    label: 'OpenStreetMap tiles',
    url: (zoom, column, row) => `https://tile.openstreetmap.org/${zoom}/${column}/${row}.png`,
    credit: '© OpenStreetMap contributors',
    terms: 'https://www.openstreetmap.org/copyright',
    opacity: 1,
  },
  {
    key: 'relief',
    label: 'Relief from OpenTopoMap',
    url: (zoom, column, row) =>
      `https://${'abc'[(column + row) % 3]}.tile.opentopomap.org/${zoom}/${column}/${row}.png`,
    credit: 'Map data: © OpenStreetMap contributors, SRTM. Map style: © OpenTopoMap (CC-BY-SA)',
    terms: 'https://opentopomap.org/about',
    opacity: 0.6,
  },
]

export const TILE_PX = 256
/** About two screens' worth. The servers are run on donations, and forbid downloads in bulk. */
const MOST_TILES = 64

function tilesOf({ left, top, width, height, size }: Viewport, zoom: number): { column: number; row: number }[] {
  const count = 2 ** zoom
  const indices = (from: number, pixels: number): number[] => {
    const first = Math.max(0, Math.floor(from * count))
    const end = Math.min(count, Math.ceil((from + pixels / size) * count))
    return Array.from({ length: end - first }, (_, i) => first + i)
  }
  return indices(top, height).flatMap((row) => indices(left, width).map((column) => ({ column, row })))
}

async function loadTile(url: string): Promise<HTMLImageElement> {
  const image = new Image()
  image.crossOrigin = 'anonymous'
  image.src = url
  await image.decode().catch(() => {
    throw new Error('The tiles could not be fetched. Try again, or untick "Tiles" to save the map without them.')
  })
  return image
}

/** The tiles under a figure's frame as one picture, in a data URL. They are of the zoom that `screen` shows. */
export async function pictureOfTiles(source: TileSource, frame: Viewport, screen: Viewport): Promise<string> {
  let zoom = Math.round(Math.log2(screen.size / TILE_PX))
  while (tilesOf(frame, zoom).length > MOST_TILES) zoom--
  const tiles = tilesOf(frame, zoom)
  const images = await Promise.all(tiles.map(({ column, row }) => loadTile(source.url(zoom, column, row))))

  const world = TILE_PX * 2 ** zoom
  const canvas = document.createElement('canvas')
  canvas.width = Math.max(1, Math.round((frame.width * world) / frame.size))
  canvas.height = Math.max(1, Math.round((frame.height * world) / frame.size))
  const context = canvas.getContext('2d')!
  context.fillStyle = PALETTES.light.paper
  context.fillRect(0, 0, canvas.width, canvas.height)
  context.globalAlpha = source.opacity
  const left = Math.round(frame.left * world)
  const top = Math.round(frame.top * world)
  tiles.forEach(({ column, row }, i) =>
    context.drawImage(images[i]!, TILE_PX * column - left, TILE_PX * row - top, TILE_PX, TILE_PX),
  )
  return canvas.toDataURL('image/jpeg', 0.92)
}
