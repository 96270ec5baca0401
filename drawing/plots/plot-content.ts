/** What a plot over time shows. Times are in seconds since 1970. */

export const DAY = 86_400

export type Range = [number, number]

export interface PointSet {
  name: string
  values: (number | null)[]
  sigmas?: number[]
  /** Points to draw large and on top, in the colour of campaigns. */
  emphasised?: boolean[]
  /** Points to draw as crosses. */
  rejected?: boolean[]
  /** Points to draw pale. */
  excluded?: boolean[]
}

export interface Mark {
  time: number
  /** Shades the time up to here. */
  end?: number
  tag: string
  style: 'event' | 'automatic' | 'proposed' | 'equipment'
  /** What a figure's legend says of it. */
  note?: string
  /** The one that the user is looking at. */
  chosen?: boolean
}

export interface PlotContent {
  label: string
  times: number[]
  sets: PointSet[]
  line?: { times: number[]; values: number[] }
  marks?: Mark[]
}

/** The time that a plot shows until it is zoomed. */
export function wholeRange({ times }: PlotContent): Range {
  const first = times[0] ?? 0
  const last = times.at(-1) ?? 0
  const margin = Math.max(DAY, 0.015 * (last - first))
  return [first - margin, last + margin]
}

/** How far, in ranges of the other points, excluded ones may widen a plot. */
const EXCLUDED_REACH = 2

/**
 * The range of the values between two times, with the error bars where there are few. In a long series a few wild
 * points must not flatten the rest, so they may fall outside, and are then marked at the edge.
 */
export function extent({ times, sets, line }: PlotContent, from: number, to: number): Range {
  const within = (time: number): boolean => time >= from && time <= to
  const bar = (sigmas: number[] | undefined, i: number): number => (times.length < 100 ? (sigmas?.[i] ?? 0) : 0)
  const endsOf = (wantExcluded: boolean): number[] =>
    withoutWildEnds(
      sets.flatMap(({ values, sigmas, excluded }) =>
        values.flatMap((value, i) =>
          value !== null && within(times[i]!) && (excluded?.[i] ?? false) === wantExcluded
            ? [value - bar(sigmas, i), value + bar(sigmas, i)]
            : [],
        ),
      ),
    )
  const inUse = endsOf(false)
  const [low = -Infinity, high = Infinity] = inUse
  const reach = EXCLUDED_REACH * (high - low)
  const excluded = endsOf(true).map((end) => Math.min(high + reach, Math.max(low - reach, end)))
  const ends = [...inUse, ...excluded, ...(line?.values.filter((_, i) => within(line.times[i]!)) ?? [])]
  if (ends.length === 0) return [-1, 1]
  const least = Math.min(...ends)
  const most = Math.max(...ends)
  const margin = Math.max(0.08 * (most - least), 0.01)
  return [least - margin, most + margin]
}

/** The least and the greatest value, or none. */
function withoutWildEnds(values: number[]): number[] {
  if (values.length === 0) return []
  const sorted = Float64Array.from(values).sort()
  const wild = Math.floor(0.005 * sorted.length)
  const low = sorted[wild]!
  const high = sorted.at(-1 - wild)!
  return [Math.max(sorted[0]!, low - 0.4 * (high - low)), Math.min(sorted.at(-1)!, high + 0.4 * (high - low))]
}
