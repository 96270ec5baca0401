/** Simulated series with power-law noise, made by its definition and not by the processes that the solver uses. */
import { DAY_MS, YEAR_DAYS } from '../geodesy/time.js'
import type { Series } from '../noise/gls-fit.js'
import type { PowerLaw } from '../noise/power-law.js'
import { powerLawNoise as unitPowerLaw, randomWalk } from '../simulate/power-law-noise.js'
import type { Random } from '../simulate/random.js'

/** Daily values: white noise that is fractionally integrated, and a random walk. */
export function powerLawNoise(days: number, { index, amplitude, walk }: PowerLaw, random: Random): Float64Array {
  const law = unitPowerLaw(days, index)(random.normal)
  const walked = randomWalk(days, random.normal)
  return law.map((value, day) => amplitude * value + walk * walked[day]!)
}

/** A position, a velocity per year, and the annual and semiannual waves. */
export function usualRegressors(epochs: Float64Array): Float64Array[] {
  const years = epochs.map((epoch) => (epoch - epochs[0]!) / DAY_MS / YEAR_DAYS)
  const waves = [1, 2].flatMap((cycles) =>
    [Math.sin, Math.cos].map((wave) => years.map((t) => wave(2 * Math.PI * cycles * t))),
  )
  return [years.map(() => 1), years, ...waves]
}

/** A series without motion that lacks a tenth of its days. Its stated variances are all 1 mm². */
export function noisySeries(days: number, law: PowerLaw, whiteAt: (day: number) => number, random: Random): Series {
  const noise = powerLawNoise(days, law, random)
  const kept = [...noise.keys()].filter(() => random.uniform() > 0.1)
  const epochs = Float64Array.from(kept, (day) => day * DAY_MS)
  return {
    epochs,
    values: Float64Array.from(kept, (day) => noise[day]! + whiteAt(day) * random.normal()),
    variances: new Float64Array(kept.length).fill(1e-6),
    regressors: usualRegressors(epochs),
  }
}
