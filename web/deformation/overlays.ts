/** The line of a profile and the sites of a pole, as they are drawn on the map. */
import { geoInterpolate } from 'd3-geo'
import type { MapSite, Overlay } from '../../drawing/map/scene'
import { onScreen } from '../../drawing/map/viewport'
import { polyline } from '../../drawing/pen'
import type { ProfileLine } from './profile-line'

const LINE_STEPS = 40

/** One end, or the great circle between two. */
export const profileOverlay = (line: ProfileLine, sites: MapSite[]): Overlay => ({
  draw(pen, view, scene) {
    const { palette } = scene
    ringOverlay(sites).draw(pen, view, scene)
    const from = line.from ?? line.to
    const to = line.to ?? from
    if (!from || !to) return []
    const along = geoInterpolate([from.longitude, from.latitude], [to.longitude, to.latitude])
    const places = Array.from({ length: LINE_STEPS + 1 }, (_, i) => along(i / LINE_STEPS))
    polyline(pen, ...places.map(([longitude, latitude]) => onScreen(view, { longitude, latitude })))
    pen.paint({ stroke: palette.third, width: 2.5 })
    const style = { size: 15, bold: true, fill: palette.third, halo: palette.paper, align: 'center' as const }
    for (const [name, end] of Object.entries({ A: line.from, B: line.to }))
      if (end) pen.text(name, ...onScreen(view, end), style)
    return []
  },
})

/** Marks the chosen sites, on the screen only. */
export const ringOverlay = (sites: MapSite[]): Overlay => ({
  draw(pen, view, { palette, isFigure }) {
    for (const site of isFigure ? [] : sites) {
      pen.ellipse(...onScreen(view, site), 10, 10, 0)
      pen.paint({ stroke: palette.third, width: 2 })
    }
    return []
  },
})
