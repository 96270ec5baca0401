/** Strain crosses and their triangles on the map. */
import { keyEntry, type Block } from '../../drawing/blocks'
import type { Arrow, MapSite, Overlay } from '../../drawing/map/scene'
import { traceArrow } from '../../drawing/map/symbols'
import { onScreen, type Viewport } from '../../drawing/map/viewport'
import { roundNumber } from '../../drawing/numbers'
import type { Palette } from '../../drawing/palette'
import { polygon, rectangle, type Pen } from '../../drawing/pen'
import type { Strain } from './deformation-data'

const TYPICAL_PX = 16
const LONGEST_PX = 60
const SMALLEST_TRIANGLE_PX = 14

/** Whether either principal rate exceeds twice its sigma. */
export const isSignificant = (strain: Strain): boolean =>
  Math.abs(strain.greatest) > 2 * strain.greatestSigma || Math.abs(strain.least) > 2 * strain.leastSigma

const largerRateOf = ({ greatest, least }: Strain): number => Math.max(greatest, -least)

const colourOf = (palette: Palette, rate: number): string => (rate > 0 ? palette.third : palette.event)
const tintOf = (palette: Palette, rate: number): string => `${colourOf(palette, rate)}22`

/** Outwards for extension, inwards for shortening. `length` has the sign of the rate. */
function drawAxis(pen: Pen, [x, y]: [number, number], azimuth: number, length: number, fill: string): Arrow[] {
  const arrows = [1, -1].map((side) => {
    const dx = side * length * Math.sin((azimuth * Math.PI) / 180)
    const dy = -side * length * Math.cos((azimuth * Math.PI) / 180)
    return length > 0 ? { x, y, dx, dy } : { x: x - dx, y: y - dy, dx, dy }
  })
  for (const arrow of arrows) traceArrow(pen, arrow)
  pen.paint({ fill })
  return arrows
}

/** `rate` is drawn with the typical length. */
function drawCross(pen: Pen, view: Viewport, strain: Strain, rate: number, palette: Palette): Arrow[] {
  // An arrow that was cut to fit would tell a wrong rate, so its triangle waits for a closer zoom.
  if (largerRateOf(strain) * TYPICAL_PX > LONGEST_PX * rate) return []
  return [strain.greatest, strain.least].flatMap((value, quarterTurns) => {
    const colour = colourOf(palette, value) + (isSignificant(strain) ? '' : '55')
    return drawAxis(
      pen,
      onScreen(view, strain),
      strain.azimuth + 90 * quarterTurns,
      (TYPICAL_PX * value) / rate,
      colour,
    )
  })
}

function legendOf(rate: number, palette: Palette): Block[] {
  const axis = (text: string, sign: number): Block =>
    keyEntry(text, palette, 2 * TYPICAL_PX, (pen, x, y) =>
      drawAxis(pen, [x + TYPICAL_PX, y], 90, sign * TYPICAL_PX, colourOf(palette, sign)),
    )
  const tints = keyEntry('Tint: dilatation over 2σ', palette, 2 * TYPICAL_PX, (pen, x, y) => {
    for (const [i, sign] of [1, -1].entries()) {
      rectangle(pen, x + i * TYPICAL_PX, y - 5, TYPICAL_PX, 10)
      pen.paint({ fill: tintOf(palette, sign) })
    }
  })
  return [axis(`+${rate} nanostrain/yr`, 1), axis(`−${rate}; pale if under 2σ`, -1), tints]
}

/** The scale suits the triangles that are large enough to be drawn, and so follows the zoom. */
export function strainOverlay(triangles: Strain[], sites: MapSite[]): Overlay {
  const places = new Map(sites.map((site) => [site.code, site]))
  function shownIn(view: Viewport) {
    const shown = triangles.flatMap((strain) => {
      const corners = strain.sites.map((code) => onScreen(view, places.get(code)!))
      const [x, y] = onScreen(view, strain)
      const sides = corners.map(([a, b], i) => Math.hypot(a - corners[(i + 1) % 3]![0], b - corners[(i + 1) % 3]![1]))
      const isInView = x > 0 && y > 0 && x < view.width && y < view.height
      return isInView && Math.max(...sides) > SMALLEST_TRIANGLE_PX ? { strain, corners } : []
    })
    const rates = shown.map(({ strain }) => largerRateOf(strain)).sort((a, b) => a - b)
    return { shown, rate: roundNumber(Math.max(1e-3, rates[Math.floor(0.7 * rates.length)] ?? 1)) }
  }
  return {
    draw(pen, view, { palette }) {
      const { shown, rate } = shownIn(view)
      for (const { strain, corners } of shown) {
        const dilates = Math.abs(strain.dilatation) > 2 * strain.dilatationSigma
        polygon(pen, ...corners)
        pen.paint({
          fill: dilates ? tintOf(palette, strain.dilatation) : undefined,
          stroke: `${palette.muted}55`,
          width: 0.6,
        })
      }
      return shown.flatMap(({ strain }) => drawCross(pen, view, strain, rate, palette))
    },
    legend: (view, { palette }) => legendOf(shownIn(view).rate, palette),
  }
}
