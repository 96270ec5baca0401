import { toGeocentric } from '../geodesy/ellipsoid.js'
import { LocalFrame } from '../geodesy/local-frame.js'
import { DAY_MS, YEAR_DAYS } from '../geodesy/time.js'
import { plus } from '../geodesy/vector.js'
import { Random } from '../simulate/random.js'

export const START = Date.UTC(2010, 0, 1, 12)
export const VELOCITY_ENU = [0.02, 0.015, 0]

/** Simulated rows of sites that all move by `VELOCITY_ENU`, with white noise as their `sigma` says. Tests edit them. */
export function rowsOf(codes: string[], days: number[], { sigma = 0.002, noise = sigma, seed = 1 }: any = {}): any[] {
  const { normal } = new Random(seed, 'rows')
  return days.flatMap((day) =>
    codes.map((site, i) => {
      const origin = toGeocentric({ latitude: 48 + (i % 3) / 2, longitude: 17 + i / 3, height: 300 })
      const enu: any = VELOCITY_ENU.map((rate) => (rate * day) / YEAR_DAYS + noise * normal())
      return {
        site,
        day,
        sigma,
        epoch: START + day * DAY_MS,
        position: plus(origin, new LocalFrame(origin).toXyz(enu)),
      }
    }),
  )
}

export const everyDay = (count: number, step = 1) => Array.from({ length: count }, (_, i) => i * step)

/** An input for `solve`, as a table of these rows would give it. */
export const tableOf = (rows: any[], input = {}, name = 'table.csv') => ({
  kind: 'permanent',
  ...input,
  solution: {
    name,
    layout: 'series',
    simulated: true,
    points: rows.map(({ site, epoch, position }) => ({ site, epoch, position })),
    covariance: {
      form: 'blocks',
      values: Float64Array.from(
        rows.flatMap(({ sigma }) => [1, 0, 0, 0, 1, 0, 0, 0, 1].map((one) => one * sigma ** 2)),
      ),
    },
  },
})
