/** Leaflet moves the view and holds the optional tiles. Everything else is drawn on one canvas above them. */
import L from 'leaflet'
import type { Basemap } from '../../drawing/map/basemap'
import type { Placed } from '../../drawing/map/placement'
import { keyOf, type MapSite, type Scene } from '../../drawing/map/scene'
import { drawOnScreen, legendCard } from '../../drawing/map/screen'
import { pointCountOf } from '../../drawing/map/user-layers'
import { worldX, worldY, type Bounds, type Viewport } from '../../drawing/map/viewport'
import { canvasPen } from '../ui/canvas-pen'
import { loadBasemap } from './load-basemap'
import { TILE_PX, type TileSource } from './tiles'

export interface Camera {
  latitude: number
  longitude: number
  zoom: number
}

export interface Click {
  latitude: number
  longitude: number
  /** Null where there is none, or a crowd. */
  site: MapSite | null
}

export interface Display {
  scene: Scene
  tiles: TileSource | undefined
  legend: boolean
}

type Place = Pick<MapSite, 'latitude' | 'longitude'>

export interface MapEvents {
  onBounds: (bounds: Bounds) => void
  /** Only for the user's own moves. Writing the address after any other would cancel a link that is being followed. */
  onMoved: (camera: Camera) => void
  onPicked: (key: string | null) => void
  /** Sees each click first, and returns whether it has dealt with it. */
  onClicked: (click: Click) => boolean
}

const PICK_PX = 14
/** With more points than this in the user's layers, a drag moves the picture, which is drawn anew when it ends. */
const HEAVY_POINT_COUNT = 50_000
/** The legend can grow by some lines once the velocities have come. */
const LEGEND_CLEARANCE_PX = 35

class Tiles extends L.TileLayer {
  constructor(readonly source: TileSource) {
    const attribution = `<a href="${source.terms}" target="_blank" rel="noreferrer">${source.credit}</a>`
    super('', { attribution, opacity: source.opacity, noWrap: true, bounds: L.latLngBounds([-85, -180], [85, 180]) })
  }

  override getTileUrl({ x, y, z }: L.Coords): string {
    return this.source.url(z, x, y)
  }
}

export class MapController {
  private readonly map: L.Map
  private readonly canvas = document.createElement('canvas')
  private readonly attribution = L.control.attribution({ prefix: false })
  private readonly resizing: ResizeObserver
  private basemap: Basemap | undefined
  private latestBasemap: Promise<Basemap> | undefined
  private tiles: Tiles | undefined
  /** The view that the canvas shows, if it is too slow to draw at every step of a drag. */
  private heavyView: Viewport | undefined
  private placed: Placed[] = []
  private frame = 0
  private removed = false
  private movesByItself = false

  constructor(
    container: HTMLElement,
    private display: Display,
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
      trackResize: false,
    })
    L.control.zoom({ position: 'topleft' }).addTo(this.map)
    this.attribution.addTo(this.map)
    this.canvas.className = 'map-canvas'
    container.append(this.canvas)

    this.map.on('move zoom', () => this.follow())
    this.map.on('moveend', () => {
      this.redraw()
      const { lat, lng } = this.map.getCenter()
      const zoom = this.map.getZoom()
      const bounds = this.map.getBounds()
      events.onBounds({
        west: bounds.getWest(),
        south: bounds.getSouth(),
        east: bounds.getEast(),
        north: bounds.getNorth(),
      })
      if (!this.movesByItself) events.onMoved({ latitude: lat, longitude: lng, zoom })
      void this.updateBasemap()
    })
    this.map.on(
      'mousemove',
      ({ containerPoint }) => (container.style.cursor = this.siteAt(containerPoint) ? 'pointer' : ''),
    )
    this.map.on('click', ({ containerPoint, latlng }) => {
      const hit = this.siteAt(containerPoint)
      const site = hit?.crowd.length === 0 ? hit.site : null
      const isDealtWith = events.onClicked({ latitude: latlng.lat, longitude: latlng.lng, site })
      if (isDealtWith) return
      if (hit && !site && this.map.getZoom() < this.map.getMaxZoom()) this.fit([hit.site, ...hit.crowd], 17)
      else events.onPicked(hit ? keyOf(hit.site) : null)
    })
    this.resizing = new ResizeObserver(() => {
      this.byItself(() => this.map.invalidateSize())
      this.redraw()
    })
    this.resizing.observe(container)
  }

  show(display: Display): void {
    this.display = display
    if (display.tiles !== this.tiles?.source) {
      this.tiles?.remove()
      this.tiles = display.tiles && new Tiles(display.tiles).addTo(this.map)
      this.map.getContainer().classList.toggle('over-tiles', display.tiles !== undefined)
    }
    this.redraw()
  }

  /** Goes where the address says. */
  open(destination: Camera | Place[]): void {
    this.byItself(() => {
      if (!Array.isArray(destination))
        this.map.setView([destination.latitude, destination.longitude], destination.zoom, { animate: false })
      else if (destination.length > 0) this.fit(destination)
      else this.map.setView([49, 16], 5, { animate: false })
    })
  }

  /** Shows all these sites, and none of them under the legend. */
  fit(sites: Place[], maxZoom = 11): void {
    if (sites.length === 0) return
    const places = sites.map(({ latitude, longitude }) => L.latLng(latitude, longitude))
    const bounds = L.latLngBounds(places)
    const size = this.map.getSize()
    const margin = Math.min(70, size.x / 12)
    /** The view that leaves so many pixels free at the left and at the bottom. */
    const viewLeaving = (left: number, bottom: number) => {
      const zoom = Math.min(maxZoom, this.map.getBoundsZoom(bounds, false, L.point(left + margin, bottom + margin)))
      const corners = [bounds.getSouthWest(), bounds.getNorthEast()].map((corner) => this.map.project(corner, zoom))
      const centre = L.bounds(corners)
        .getCenter()
        .add([(margin - left) / 2, (bottom - margin) / 2])
      return { zoom, centre }
    }
    let view = viewLeaving(margin, margin)
    if (this.display.legend) {
      // The map may have no view yet, and the legend is where it is in any.
      const world = { width: size.x, height: size.y, size: TILE_PX, left: 0, top: 0 }
      const legend = legendCard(this.display.scene, world, 0).box
      const right = legend.maxX + LEGEND_CLEARANCE_PX
      const top = legend.minY - LEGEND_CLEARANCE_PX
      const corner = view.centre.subtract(size.divideBy(2))
      const pixels = places.map((place) => this.map.project(place, view.zoom).subtract(corner))
      const beside = viewLeaving(Math.min(right, size.x / 2), margin)
      const above = viewLeaving(margin, Math.min(size.y - top, size.y / 2))
      if (pixels.some(({ x, y }) => x < right && y > top)) view = beside.zoom >= above.zoom ? beside : above
    }
    this.map.setView(this.map.unproject(view.centre, view.zoom), view.zoom, { animate: false })
  }

  remove(): void {
    this.removed = true
    cancelAnimationFrame(this.frame)
    this.resizing.disconnect()
    this.map.remove()
    this.canvas.remove()
  }

  private byItself(move: () => void): void {
    this.movesByItself = true
    move()
    this.movesByItself = false
  }

  viewport(): Viewport {
    const { x: width, y: height } = this.map.getSize()
    const { lat, lng } = this.map.getCenter()
    const size = TILE_PX * 2 ** this.map.getZoom()
    return { width, height, size, left: worldX(lng) - width / 2 / size, top: worldY(lat) - height / 2 / size }
  }

  private paint(): void {
    const { scene, tiles, legend } = this.display
    const { canvas, basemap } = this
    const view = this.viewport()
    canvas.width = Math.round(view.width * devicePixelRatio)
    canvas.height = Math.round(view.height * devicePixelRatio)
    canvas.style.translate = ''
    const context = canvas.getContext('2d')!
    context.scale(devicePixelRatio, devicePixelRatio)
    const footer = tiles ? this.attribution.getContainer()!.offsetHeight : 0
    this.placed = drawOnScreen(canvasPen(context), scene, view, {
      basemap,
      overTiles: tiles !== undefined,
      legend,
      footer,
    })
    const pointCount = (scene.userLayers ?? []).reduce((sum, { features }) => sum + pointCountOf(features), 0)
    this.heavyView = pointCount > HEAVY_POINT_COUNT ? view : undefined
  }

  private redraw(): void {
    if (this.frame !== 0 || this.removed) return
    this.frame = requestAnimationFrame(() => {
      this.frame = 0
      this.paint()
    })
  }

  private follow(): void {
    const { left, top, size } = this.viewport()
    const drawn = this.heavyView
    if (drawn?.size === size)
      this.canvas.style.translate = `${(drawn.left - left) * size}px ${(drawn.top - top) * size}px`
    else this.redraw()
  }

  private async updateBasemap(): Promise<void> {
    const loading = loadBasemap(this.viewport())
    this.latestBasemap = loading
    const basemap = await loading.catch(() => this.basemap)
    if (basemap === this.basemap || loading !== this.latestBasemap) return
    this.basemap = basemap
    this.redraw()
  }

  private siteAt({ x, y }: L.Point): Placed | undefined {
    const away = (one: Placed): number => Math.hypot(one.x - x, one.y - y)
    return this.placed.filter((one) => away(one) < PICK_PX).sort((a, b) => away(a) - away(b))[0]
  }
}
