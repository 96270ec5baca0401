import { useEffect, useEffectEvent, useRef, type ReactNode } from 'react'
import type { Camera, Click, MapController } from './map-controller'
import { cameraOf, type MapState } from './use-map'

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
  const { scene, at, tiles, legend, controller, setController, setBounds } = map

  // Until the user moves the map, the address says nothing of its place, and a link opens fitted to any screen.
  const shownAt = useRef(at)
  const destination = useEffectEvent(() => {
    shownAt.current = at
    return cameraOf(at) ?? map.focus
  })
  const onMoved = useEffectEvent(({ latitude, longitude, zoom }: Camera) => {
    shownAt.current = `${latitude.toFixed(4)},${longitude.toFixed(4)},${zoom}`
    map.set({ at: shownAt.current }, 'replace')
  })
  const onPicked = useEffectEvent((site: string | null) => map.set({ site }, 'replace'))
  const onClicked = useEffectEvent((click: Click) => onClick?.(click) ?? false)
  const create = useEffectEvent((Controller: typeof MapController) => {
    const events = { onBounds: setBounds, onMoved, onPicked, onClicked }
    const made = new Controller(container.current!, { scene, tiles, legend }, events)
    made.open(destination())
    return made
  })

  useEffect(() => {
    let made: MapController | undefined
    let wanted = true
    // Leaflet needs a window as soon as it is loaded.
    void import('./map-controller').then(({ MapController }) => {
      if (!wanted) return
      made = create(MapController)
      setController(made)
    })
    return () => {
      wanted = false
      made?.remove()
      setController(undefined)
    }
  }, [setController])

  useEffect(() => controller?.show({ scene, tiles, legend }), [controller, scene, tiles, legend])

  // Back, Forward and links change the address under the map.
  useEffect(() => {
    if (at !== shownAt.current) controller?.open(destination())
  }, [controller, at])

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
        <button aria-pressed={legend} onClick={() => map.set({ legend: legend ? 'off' : 'on' }, 'replace')}>
          Legend
        </button>
      </div>
      {children}
    </div>
  )
}
