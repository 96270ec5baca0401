/** Power-law noise by its definition, and not by the Gauss-Markov processes with which the solver fits it. */
import FFT from 'fft.js'
import { YEAR_DAYS } from '../geodesy/time.js'

export const FLICKER_INDEX = -1

/**
 * Returns a maker of noise with the spectral index κ and the amplitude 1 per yr^(−κ/4): white noise, fractionally
 * integrated by −κ/2 (Hosking 1981) and scaled by the interval in years to the power −κ/4 (Williams 2003).
 */
export function powerLawNoise(length: number, index: number, intervalDays = 1): (normal: () => number) => Float64Array {
  const fft = new FFT(2 ** Math.ceil(Math.log2(2 * length + 2)))
  const spectrumOf = (values: number[]): number[] => {
    const spectrum = fft.createComplexArray() as number[]
    fft.realTransform(spectrum, [...values, ...new Array<number>(fft.size - length).fill(0)])
    fft.completeSpectrum(spectrum)
    return spectrum
  }
  const response = [(intervalDays / YEAR_DAYS) ** (-index / 4)]
  for (let i = 1; i < length; i++) response.push((response[i - 1]! * (i - 1 - index / 2)) / i)
  const filter = spectrumOf(response)

  return (normal) => {
    const product = spectrumOf(Array.from({ length }, () => normal()))
    for (let i = 0; i < product.length; i += 2) {
      const re = product[i]!
      const im = product[i + 1]!
      product[i] = re * filter[i]! - im * filter[i + 1]!
      product[i + 1] = re * filter[i + 1]! + im * filter[i]!
    }
    const series = fft.createComplexArray() as number[]
    fft.inverseTransform(series, product)
    return new Float64Array(length).map((_, i) => series[2 * i]!)
  }
}

/** Daily values of a random walk with the amplitude 1 per √yr. */
export function randomWalk(days: number, normal: () => number): Float64Array {
  const walk = new Float64Array(days)
  for (let day = 0; day < days; day++) walk[day] = (walk[day - 1] ?? 0) + normal() / Math.sqrt(YEAR_DAYS)
  return walk
}
