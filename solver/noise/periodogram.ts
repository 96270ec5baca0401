/** The spectrum of a series' residuals, to be drawn beside that of its noise model. */
import FFT from 'fft.js'
import { YEAR_MS } from '../geodesy/time.js'

/** Frequencies are averaged in bands, so many to a factor of ten. */
const BANDS_PER_DECADE = 8

export interface Periodogram {
  /** In cycles per year. */
  frequencies: number[]
  /** One-sided, in m²·yr. */
  densities: number[]
}

/** From one cycle in the span to one in two intervals. Gaps count as zeros, which spreads a little power over all bands. */
export function periodogramOf(epochs: Float64Array, residuals: Float64Array, intervalMs: number): Periodogram {
  const slotOf = (epoch: number): number => Math.round((epoch - epochs[0]!) / intervalMs)
  const slots = slotOf(epochs.at(-1)!) + 1
  const fft = new FFT(2 ** Math.ceil(Math.log2(Math.max(4, slots))))
  const regular = new Float64Array(fft.size)
  epochs.forEach((epoch, t) => (regular[slotOf(epoch)]! += residuals[t]!))
  const transform = new Float64Array(2 * fft.size)
  fft.realTransform(transform, regular)

  const intervalYears = intervalMs / YEAR_MS
  const bands = new Map<number, { count: number; frequency: number; power: number }>()
  for (let j = Math.ceil(fft.size / slots); j <= fft.size / 2; j++) {
    const key = Math.floor(BANDS_PER_DECADE * Math.log10(j))
    const band = bands.get(key) ?? { count: 0, frequency: 0, power: 0 }
    band.count++
    band.frequency += j / (fft.size * intervalYears)
    band.power += transform[2 * j]! ** 2 + transform[2 * j + 1]! ** 2
    bands.set(key, band)
  }
  return {
    frequencies: [...bands.values()].map(({ count, frequency }) => frequency / count),
    densities: [...bands.values()].map(({ count, power }) => (2 * intervalYears * power) / count / epochs.length),
  }
}
