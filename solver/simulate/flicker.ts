import FFT from 'fft.js'
import { YEAR_DAYS } from '../geodesy/time.js'

/**
 * Returns a maker of flicker noise with the amplitude 1 per yr^0.25: white noise, fractionally integrated by one half
 * (Hosking 1981) and scaled by the fourth root of the interval in years (Williams 2003).
 */
export function flickerNoise(length: number, intervalDays: number): (normal: () => number) => Float64Array {
  const fft = new FFT(2 ** Math.ceil(Math.log2(2 * length + 2)))
  const spectrumOf = (values: number[]): number[] => {
    const spectrum = fft.createComplexArray() as number[]
    fft.realTransform(spectrum, [...values, ...new Array<number>(fft.size - length).fill(0)])
    fft.completeSpectrum(spectrum)
    return spectrum
  }
  const response = [(intervalDays / YEAR_DAYS) ** 0.25]
  for (let i = 1; i < length; i++) response.push((response[i - 1]! * (i - 0.5)) / i)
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
