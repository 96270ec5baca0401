/** Leaflet moves the view and holds the optional tiles. Everything else is drawn on one canvas above them. */
import L from 'leaflet'
import { loadBasemap, type Basemap } from './basemap'
import { drawMap } from './draw'
import { canvasPen, svgPen } from './pen'
import type { MapSite, Placed, Scene } from './scene'
import { worldX, worldY, type Viewport } from './viewport'

export interface Camera {
  latitude: number
  longitude: number
  zoom: number
}

export interface Bounds {
  west: number
  south: number
  east: number
  north: number
}

export interface Click {
  latitude: number
  longitude: number
  /** Null where there is none, or a crowd. */
  site: MapSite | null
}

export interface MapEvents {
  onMoved: (camera: Camera, bounds: Bounds) => void
  onPicked: (code: string | null) => void
  /** Sees each click first, and returns whether it has dealt with it. */
  onClicked: (click: Click) => boolean
}

const DETAIL_ZOOM = 7
const PICK_PX = 14
const NARROW_PX = 560
const PNG_SCALE = 3

export class MapController {
  private readonly map: L.Map
  private readonly canvas = document.createElement('canvas')
  private readonly tiles = L.tileLayer('https://tile.openstreetmap.org/{z}/{x}/{y}.png', {
    attribution: '© <a href="https://www.openstreetmap.org/copyright">OpenStreetMap</a> contributors',
    noWrap: true,
  })
  private readonly resizing: ResizeObserver
  private basemap: Basemap | undefined
  private placed: Placed[] = []
  private frame = 0
  private removed = false
  /** On a narrow screen the legend would hide the map, so it is shown on request. */
  private legendWanted = false

  constructor(
    container: HTMLElement,
    private scene: Scene,
    opening: Camera | MapSite[],
    events: MapEvents,
  ) {
    // Without the zoom animation the canvas is never out of step with the view.
    this.map = L.map(container, {
      zoomAnimation: false,
      zoomSnap: 0.25,
      zoomDelta: 0.5,
      minZoom: 1,
      maxZoom: 17,
      attributionControl: false,
      zoomControl: false,
    })
    L.control.zoom({ position: 'topleft' }).addTo(this.map)
    L.control.attribution({ prefix: false }).addTo(this.map)
    this.canvas.className = 'map-canvas'
    container.append(this.canvas)

    this.map.on('move zoom', () => this.redraw())
    this.map.on('moveend', () => {
      const { lat, lng } = this.map.getCenter()
      const zoom = this.map.getZoom()
      const bounds = this.map.getBounds()
      events.onMoved(
        { latitude: lat, longitude: lng, zoom },
        { west: bounds.getWest(), south: bounds.getSouth(), east: bounds.getEast(), north: bounds.getNorth() },
      )
      void this.updateBasemap()
    })
    this.map.on(
      'mousemove',
      ({ containerPoint }) => (container.style.cursor = this.siteAt(containerPoint) ? 'pointer' : ''),
    )
    this.map.on('click', ({ containerPoint, latlng }) => {
      const hit = this.siteAt(containerPoint)
      if (
        events.onClicked({
          latitude: latlng.lat,
          longitude: latlng.lng,
          site: hit?.crowd.length === 0 ? hit.site : null,
        })
      )
        return
      if (hit && hit.crowd.length > 0 && this.map.getZoom() < this.map.getMaxZoom())
        this.fit([hit.site, ...hit.crowd], 17)
      else events.onPicked(hit?.site.code ?? null)
    })
    if (Array.isArray(opening)) this.fit(opening)
    else this.map.setView([opening.latitude, opening.longitude], opening.zoom)
    this.resizing = new ResizeObserver(() => {
      this.map.invalidateSize()
      this.redraw()
    })
    this.resizing.observe(container)
  }

  show(scene: Scene, { tiles, legend }: { tiles: boolean; legend: boolean }): void {
    this.scene = scene
    this.legendWanted = legend
    if (tiles) this.tiles.addTo(this.map)
    else this.tiles.remove()
    this.redraw()
  }

  fit(sites: Pick<MapSite, 'latitude' | 'longitude'>[], maxZoom = 11): void {
    if (sites.length === 0) return void this.map.setView([49, 16], 5)
    const margin = Math.min(70, this.map.getSize().x / 12)
    this.map.fitBounds(L.latLngBounds(sites.map(({ latitude, longitude }) => [latitude, longitude])), {
      padding: [margin, margin],
      maxZoom,
      animate: false,
    })
  }

  /** Saved maps always have the legend and the bundled basemap, since tiles belong to others. */
  toSvg(): Blob {
    const view = this.viewport()
    const pen = svgPen(view.width, view.height)
    drawMap(pen, this.scene, view, { basemap: this.basemap, overTiles: false, legend: true })
    return new Blob([pen.finish()], { type: 'image/svg+xml' })
  }

  toPng(): Promise<Blob> {
    const canvas = document.createElement('canvas')
    this.paint(canvas, PNG_SCALE, { overTiles: false, legend: true })
    return new Promise((resolve) => canvas.toBlob((blob) => resolve(blob!)))
  }

  remove(): void {
    this.removed = true
    cancelAnimationFrame(this.frame)
    this.resizing.disconnect()
    this.map.remove()
    this.canvas.remove()
  }

  private viewport(): Viewport {
    const { x: width, y: height } = this.map.getSize()
    const { lat, lng } = this.map.getCenter()
    const size = 256 * 2 ** this.map.getZoom()
    return { width, height, size, left: worldX(lng) - width / 2 / size, top: worldY(lat) - height / 2 / size }
  }

  private paint(canvas: HTMLCanvasElement, scale: number, ground: { overTiles: boolean; legend: boolean }): Placed[] {
    const view = this.viewport()
    Object.assign(canvas, { width: Math.round(view.width * scale), height: Math.round(view.height * scale) })
    const context = canvas.getContext('2d')!
    context.scale(scale, scale)
    return drawMap(canvasPen(context), this.scene, view, { ...ground, basemap: this.basemap })
  }

  private redraw(): void {
    if (this.frame !== 0 || this.removed) return
    this.frame = requestAnimationFrame(() => {
      this.frame = 0
      const legend = this.legendWanted || this.map.getSize().x > NARROW_PX
      this.placed = this.paint(this.canvas, devicePixelRatio, { overTiles: this.map.hasLayer(this.tiles), legend })
    })
  }

  private async updateBasemap(): Promise<void> {
    const wantsDetail = (): boolean => !this.removed && this.map.getZoom() >= DETAIL_ZOOM
    const detailed = wantsDetail()
    const basemap = await loadBasemap(detailed).catch(() => this.basemap)
    if (basemap === this.basemap || detailed !== wantsDetail()) return
    this.basemap = basemap
    this.redraw()
  }

  private siteAt({ x, y }: L.Point): Placed | undefined {
    const away = (one: Placed): number => Math.hypot(one.x - x, one.y - y)
    return this.placed.filter((one) => away(one) < PICK_PX).sort((a, b) => away(a) - away(b))[0]
  }
}
