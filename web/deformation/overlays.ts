/** Strain crosses, the line of a profile and the sites of a pole, as they are drawn on the map. */
import { geoInterpolate } from 'd3-geo'
import { polygon, type Pen } from '../map/pen'
import type { MapSite, Overlay, Scene } from '../map/scene'
import { traceArrow } from '../map/symbols'
import { screenX, screenY, type Viewport } from '../map/viewport'
import { roundNumber } from '../ui/format'
import type { Strain } from './deformation-data'
import type { Place, ProfileLine } from './profile-line'

const at = (view: Viewport, { longitude, latitude }: Place): [number, number] => [
  screenX(view, longitude),
  screenY(view, latitude),
]

/** Whether either principal rate exceeds twice its sigma. */
export const isSignificant = (strain: Strain): boolean =>
  Math.abs(strain.greatest) > 2 * strain.greatestSigma || Math.abs(strain.least) > 2 * strain.leastSigma

/** Outwards for extension, inwards for shortening. `length` has the sign of the rate. */
function drawAxis(pen: Pen, [x, y]: [number, number], azimuth: number, length: number, colour: string): void {
  for (const side of [1, -1]) {
    const dx = side * Math.abs(length) * Math.sin((azimuth * Math.PI) / 180)
    const dy = -side * Math.abs(length) * Math.cos((azimuth * Math.PI) / 180)
    if (length > 0) traceArrow(pen, x, y, dx, dy)
    else traceArrow(pen, x + dx, y + dy, -dx, -dy)
    pen.paint({ fill: colour })
  }
}

const colourOf = ({ palette }: Scene, rate: number): string => (rate > 0 ? palette.third : palette.event)

const TYPICAL_PX = 16
const LONGEST_PX = 60
const SMALLEST_TRIANGLE_PX = 14

/** The scale suits the triangles that are large enough to be drawn, and so follows the zoom. */
export function strainOverlay(triangles: Strain[], sites: MapSite[]): Overlay {
  const places = new Map(sites.map((site) => [site.code, site]))
  let rate = 1
  return {
    draw(pen, view, scene) {
      const shown = triangles.flatMap((strain) => {
        const corners = strain.sites.map((code) => at(view, places.get(code)!))
        const [x, y] = at(view, strain)
        const size = Math.max(
          ...corners.map(([a, b], i) => Math.hypot(a - corners[(i + 1) % 3]![0], b - corners[(i + 1) % 3]![1])),
        )
        return size > SMALLEST_TRIANGLE_PX && x > 0 && y > 0 && x < view.width && y < view.height
          ? { strain, corners }
          : []
      })
      const rates = shown.map(({ strain }) => Math.max(strain.greatest, -strain.least)).sort((a, b) => a - b)
      rate = roundNumber(Math.max(1e-3, rates[Math.floor(0.7 * rates.length)] ?? 1))
      for (const { strain, corners } of shown) {
        const dilates = Math.abs(strain.dilatation) > 2 * strain.dilatationSigma
        polygon(pen, ...corners)
        pen.paint({
          fill: dilates ? `${colourOf(scene, strain.dilatation)}22` : undefined,
          stroke: `${scene.palette.muted}55`,
          width: 0.6,
        })
      }
      for (const { strain } of shown) {
        for (const [value, turn] of [
          [strain.greatest, 0],
          [strain.least, 90],
        ] as const) {
          const length = (TYPICAL_PX * value) / rate
          // An arrow that was cut to fit would tell a wrong rate, so its triangle waits for a closer zoom.
          if (Math.max(strain.greatest, -strain.least) * TYPICAL_PX > LONGEST_PX * rate) continue
          drawAxis(
            pen,
            at(view, strain),
            strain.azimuth + turn,
            length,
            colourOf(scene, value) + (isSignificant(strain) ? '' : '55'),
          )
        }
      }
    },
    legend: {
      height: 50,
      draw(pen, x, y, scene) {
        const style = { size: 11, fill: scene.palette.ink }
        drawAxis(pen, [x + TYPICAL_PX, y - 15], 90, TYPICAL_PX, colourOf(scene, 1))
        drawAxis(pen, [x + TYPICAL_PX, y], 90, -TYPICAL_PX, colourOf(scene, -1))
        pen.text(`+${rate} nanostrain/yr`, x + 2 * TYPICAL_PX + 8, y - 15, style)
        pen.text(`−${rate}; pale if under 2σ`, x + 2 * TYPICAL_PX + 8, y, style)
        pen.text('Tint: dilatation over 2σ', x, y + 15, { ...style, fill: scene.palette.muted })
      },
    },
  }
}

/** One end, or the great circle between two. */
export const profileOverlay = (line: ProfileLine, sites: MapSite[]): Overlay => ({
  draw(pen, view, scene) {
    const { palette } = scene
    ringOverlay(sites).draw(pen, view, scene)
    const from = line.from ?? line.to
    const to = line.to ?? from
    if (!from || !to) return
    const along = geoInterpolate([from.longitude, from.latitude], [to.longitude, to.latitude])
    for (let i = 0; i <= 40; i++) {
      const [longitude, latitude] = along(i / 40)
      pen[i === 0 ? 'moveTo' : 'lineTo'](...at(view, { longitude, latitude }))
    }
    pen.paint({ stroke: palette.third, width: 2.5 })
    for (const [name, end] of Object.entries({ A: line.from, B: line.to }))
      if (end)
        pen.text(name, ...at(view, end), {
          size: 15,
          bold: true,
          fill: palette.third,
          halo: palette.paper,
          align: 'center',
        })
  },
})

export const ringOverlay = (sites: MapSite[]): Overlay => ({
  draw(pen, view, { palette }) {
    for (const site of sites) {
      pen.ellipse(...at(view, site), 10, 10, 0)
      pen.paint({ stroke: palette.third, width: 2 })
    }
  },
})
