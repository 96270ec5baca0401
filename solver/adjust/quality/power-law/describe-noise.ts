/** A site's noise as the result states it. */
import type { NoiseSpectrum, SiteNoise } from '../../../domain/result.js'
import { vector3, type Vector3 } from '../../../geodesy/vector.js'
import { median } from '../../../linalg/small.js'
import { spectralDensity, whiteDensity } from '../../../noise/noise-model.js'
import type { PowerLaw } from '../../../noise/power-law.js'
import { componentOf, type ResidualSeries } from '../../residuals/residual-series.js'
import type { NetworkCorrelation } from './network-correlation.js'
import type { SiteFits, Station } from './site-fits.js'
import { amplitudeOfDensity, annualDensity, trueLaw } from './usual-noise.js'

export function describeNoise(
  residuals: ResidualSeries,
  { stations, usual }: SiteFits,
  correlation: NetworkCorrelation,
): SiteNoise {
  const { site } = residuals
  const station = stations.find(({ series }) => series.site === site)
  if (!station) {
    const rows = residuals.rowsInUse()
    const statedSigma = (a: number): number => median(componentOf(residuals.series.sigmaEnu, rows, a))
    const whiteEnu = vector3((a) => Math.sqrt(usual.whiteFactor[a]!) * statedSigma(a))
    return { whiteEnu, ...describeLaws(usual.laws), from: usual.from }
  }
  const { components, series } = station
  return {
    whiteEnu: vector3((a) => Math.sqrt(components[a]!.noise.whiteVariance / series.redundancy[a]!)),
    ...describeLaws([0, 1, 2].map((a) => trueLaw(station, a))),
    allowanceEnu: vector3((a) => components[a]!.noise.allowance / Math.sqrt(series.redundancy[a]!)),
    sharedEnu: vector3((a) => correlation.loadingOf(site, a) ** 2),
    spectrum: spectrumOf(station),
    from: 'site',
  }
}

const describeLaws = (laws: PowerLaw[]) => ({
  flickerEnu: vector3((a) => amplitudeOfDensity(-1, annualDensity(laws[a]!))),
  indexEnu: vector3((a) => laws[a]!.index),
  powerLawEnu: vector3((a) => laws[a]!.amplitude),
  randomWalkEnu: vector3((a) => laws[a]!.walk),
})

function spectrumOf({ components }: Station): NoiseSpectrum {
  const { frequencies } = components[0]!.periodogram
  const whites = components.map(({ noise: { variances, intervalMs } }) =>
    whiteDensity(variances.reduce((total, variance) => total + variance) / variances.length, intervalMs),
  )
  const modelAt = (frequency: number): Vector3 =>
    vector3((a) => {
      const { model, intervalMs } = components[a]!.noise
      return whites[a]! + spectralDensity(model, frequency, intervalMs)
    })
  return {
    frequencies,
    observedEnu: frequencies.map((_, i) => vector3((a) => components[a]!.periodogram.densities[i]!)),
    modelEnu: frequencies.map(modelAt),
  }
}
