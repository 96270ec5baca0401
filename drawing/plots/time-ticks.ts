/** Round dates for the time axis of a figure, in UTC. */
import { DAY, type Range } from './plot-content'

const HOUR = DAY / 24
const MONTH = 30.44 * DAY
const YEAR = 12 * MONTH

/** The steps that are tried, shortest first, with the part of an ISO date that names a tick and its width in pixels. */
const STEPS = [
  ...[1, 3, 6, 12].map((hours) => ({ seconds: hours * HOUR, characters: 16, width: 110 })),
  ...[1, 2, 7, 14].map((days) => ({ seconds: days * DAY, characters: 10, width: 75 })),
  ...[1, 2, 3, 6].map((months) => ({ seconds: months * MONTH, characters: 7, width: 60 })),
  ...[1, 2, 5, 10, 20, 50, 100].map((years) => ({ seconds: years * YEAR, characters: 4, width: 42 })),
]

const monthOf = (time: number): number => {
  const date = new Date(1000 * time)
  return 12 * date.getUTCFullYear() + date.getUTCMonth()
}

/** The multiples of a whole step from one number to another. */
const every = (step: number, from: number, to: number): number[] =>
  Array.from(
    { length: Math.floor(to / step) - Math.ceil(from / step) + 1 },
    (_, i) => step * (Math.ceil(from / step) + i),
  )

export function timeTicks([from, to]: Range, width: number): { at: number; text: string }[] {
  const { seconds, characters } =
    STEPS.find((step) => (step.seconds * width) / (to - from) >= step.width) ?? STEPS.at(-1)!
  const times =
    seconds < MONTH
      ? every(seconds, from, to)
      : every(Math.round(seconds / MONTH), monthOf(from), monthOf(to)).map(
          (month) => Date.UTC(Math.floor(month / 12), month % 12) / 1000,
        )
  return times
    .filter((time) => time >= from)
    .map((at) => ({ at, text: new Date(1000 * at).toISOString().slice(0, characters).replace('T', ' ') }))
}
