import { useEffect, useEffectEvent, useRef, useState, type ReactNode } from 'react'
import type { Bounds, Camera, Click, MapController } from './map-controller'
import type { MapState } from './use-map'

export function MapView({
  map,
  onClick,
  children,
}: {
  map: MapState
  onClick?: (click: Click) => boolean
  children?: ReactNode
}) {
  const container = useRef<HTMLDivElement>(null)
  const [legend, setLegend] = useState(false)
  const { scene, tiles, controller, setController } = map
  // A search that is typed while Leaflet loads must not decide where the map opens.
  const [firstSites] = useState(scene.focus ?? scene.sites)

  // Until the user moves the map, the address says nothing of its place, and a link opens fitted to any screen.
  const touched = useRef(false)
  const onMoved = useEffectEvent(({ latitude, longitude, zoom }: Camera, bounds: Bounds) => {
    map.setBounds(bounds)
    if (touched.current) map.set({ at: `${latitude.toFixed(4)},${longitude.toFixed(4)},${zoom}` })
  })
  const onPicked = useEffectEvent((site: string | null) => map.set({ site }))
  const onClicked = useEffectEvent((click: Click) => onClick?.(click) ?? false)
  const create = useEffectEvent(
    (Controller: typeof MapController) =>
      new Controller(container.current!, scene, map.camera ?? firstSites, { onMoved, onPicked, onClicked }),
  )

  useEffect(() => {
    let made: MapController | undefined
    const stop = new AbortController()
    for (const type of ['pointerdown', 'wheel', 'keydown']) {
      addEventListener(type, () => (touched.current = true), { capture: true, passive: true, signal: stop.signal })
    }
    // Leaflet needs a window as soon as it is loaded.
    void import('./map-controller').then(({ MapController }) => {
      if (!stop.signal.aborted) setController((made = create(MapController)))
    })
    return () => {
      stop.abort()
      made?.remove()
      setController(undefined)
    }
  }, [setController])

  useEffect(() => controller?.show(scene, { tiles, legend }), [controller, scene, tiles, legend])

  return (
    <div className="map">
      <div
        ref={container}
        className="map-surface"
        role="application"
        aria-label={`Map: ${scene.title}, ${scene.caption}. The table has the same sites.`}
      />
      <div className="map-buttons">
        <button onClick={() => controller?.fit(scene.sites)}>Fit</button>
        <button className="narrow-only" aria-pressed={legend} onClick={() => setLegend(!legend)}>
          Legend
        </button>
      </div>
      {children}
    </div>
  )
}
