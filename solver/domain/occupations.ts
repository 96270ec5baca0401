/** An occupation is the few days for which a campaign has an antenna over a mark. */
import { DAY_MS, type Epoch } from '../geodesy/time.js'

/** Solutions this near in time, with a site in common, are one campaign. */
export const CAMPAIGN_GAP_MS = 10 * DAY_MS

/** Splits the campaign points of one site, which must be in order of epoch. */
export function occupationsAmong<Point>(points: readonly Point[], epochOf: (point: Point) => Epoch): Point[][] {
  const occupations: Point[][] = []
  for (const point of points) {
    const last = occupations.at(-1)
    if (last && epochOf(point) - epochOf(last[0]!) < CAMPAIGN_GAP_MS) last.push(point)
    else occupations.push([point])
  }
  return occupations
}

/** The occupation that has a point nearest to this epoch, if the epoch lies within it or a day beside it. */
export function occupationAt<Point>(
  points: readonly Point[],
  epochOf: (point: Point) => Epoch,
  epoch: Epoch,
): Point[] | undefined {
  const away = (occupation: Point[]): number =>
    Math.max(0, epochOf(occupation[0]!) - epoch, epoch - epochOf(occupation.at(-1)!))
  const [nearest] = occupationsAmong(points, epochOf).sort((a, b) => away(a) - away(b))
  return nearest && away(nearest) <= DAY_MS ? nearest : undefined
}
