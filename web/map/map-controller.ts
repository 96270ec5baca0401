/** Leaflet moves the view and holds the optional tiles. Everything else is drawn on one canvas above them. */
import L from 'leaflet'
import { toSvg } from '../../drawing/figure'
import type { Basemap } from '../../drawing/map/basemap'
import { mapFigure, planMap } from '../../drawing/map/map-figure'
import type { Placed } from '../../drawing/map/placement'
import { keyOf, type MapSite, type Scene } from '../../drawing/map/scene'
import { drawOnScreen, legendCard } from '../../drawing/map/screen'
import { worldX, worldY, type Bounds, type Viewport } from '../../drawing/map/viewport'
import { canvasPen } from '../ui/canvas-pen'
import { loadBasemap } from './load-basemap'

export type { Bounds }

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
  tiles: boolean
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
const PNG_SCALE = 3
/** The legend can grow by some lines once the velocities have come. */
const LEGEND_CLEARANCE_PX = 35

export class MapController {
  private readonly map: L.Map
  private readonly canvas = document.createElement('canvas')
  private readonly tiles = L.tileLayer('https://tile.openstreetmap.org/{z}/{x}/{y}.png', {
    attribution: '© <a href="https://www.openstreetmap.org/copyright">OpenStreetMap</a> contributors',
    noWrap: true,
  })
  private readonly resizing: ResizeObserver
  private basemap: Basemap | undefined
  private latestBasemap: Promise<Basemap> | undefined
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
    L.control.attribution({ prefix: false }).addTo(this.map)
    this.canvas.className = 'map-canvas'
    container.append(this.canvas)

    this.map.on('move zoom', () => this.redraw())
    this.map.on('moveend', () => {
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
    if (display.tiles) this.tiles.addTo(this.map)
    else this.tiles.remove()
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
      const legend = legendCard(
        this.display.scene,
        { width: size.x, height: size.y, size: 256, left: 0, top: 0 },
        0,
      ).box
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

  /** Saved maps always have the legend and the bundled basemap, since tiles belong to others. */
  toSvg(): Blob {
    const view = this.viewport()
    const plan = planMap({ scene: this.display.scene, view }, { width: view.width })
    return new Blob([toSvg(mapFigure(plan, { basemap: this.basemap }))], { type: 'image/svg+xml' })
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

  private byItself(move: () => void): void {
    this.movesByItself = true
    move()
    this.movesByItself = false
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
    return drawOnScreen(canvasPen(context), this.display.scene, view, { ...ground, basemap: this.basemap, footer: 0 })
  }

  private redraw(): void {
    if (this.frame !== 0 || this.removed) return
    this.frame = requestAnimationFrame(() => {
      this.frame = 0
      const { tiles, legend } = this.display
      this.placed = this.paint(this.canvas, devicePixelRatio, { overTiles: tiles, legend })
    })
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
