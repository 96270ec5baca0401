/** The noise that is given to epoch sites, and to stations with too few data to tell their own. */
import { vector3, type Vector3 } from '../../../geodesy/vector.js'
import { median, sum } from '../../../linalg/small.js'
import { powerLawDensity, type PowerLaw } from '../../../noise/power-law.js'
import type { FittedComponent } from '../../../noise/station-fit.js'
import { USUAL_NOISE, type AssumedNoise } from '../assumed-noise.js'
import type { PermanentSeries } from './permanent-series.js'

export interface UsualNoise {
  from: 'network' | 'assumed'
  /** East, north and up. */
  laws: PowerLaw[]
  /** The white noise as a multiple of the variances that a series shows. */
  whiteFactor: Vector3
  /** How much the coloured noise adds to the scatter about the model, in m². */
  colouredScatter: Vector3
}

interface Telling {
  series: PermanentSeries
  components: Pick<FittedComponent, 'noise' | 'colouredScatter'>[]
}

/** Amplitudes of different indices have different units, and are compared by their densities at one cycle a year. */
export const annualDensity = (law: Omit<PowerLaw, 'walk'>): number => powerLawDensity(law, 1)

export const amplitudeOfDensity = (index: number, density: number): number =>
  Math.sqrt(density / annualDensity({ index, amplitude: 1 }))

/** A station's noise itself, of which the transformations leave only a share in its residuals. */
export function trueLaw({ series, components }: Telling, axis: number): PowerLaw {
  const { index, amplitude, walk } = components[axis]!.noise.law
  const scale = 1 / Math.sqrt(series.redundancy[axis]!)
  return { index, amplitude: scale * amplitude, walk: scale * walk }
}

/** What the user states, or else that of the stations, or else that of ordinary monuments. */
export function usualNoiseOf(
  stations: Telling[],
  stated: AssumedNoise | undefined,
  varianceFactor: number,
): UsualNoise {
  if (stations.length === 0) {
    const laws = lawsOf(stated ?? USUAL_NOISE)
    return { from: 'assumed', laws, whiteFactor: vector3(() => varianceFactor), colouredScatter: [0, 0, 0] }
  }
  const medianOf = (valueOf: (station: Telling, axis: number) => number): Vector3 =>
    vector3((axis) => median(stations.map((station) => valueOf(station, axis))))
  return {
    from: stated ? 'assumed' : 'network',
    laws: stated ? lawsOf(stated) : [0, 1, 2].map((axis) => middleLaw(stations.map((one) => trueLaw(one, axis)))),
    whiteFactor: medianOf(
      ({ series, components }, a) => components[a]!.noise.whiteVariance / median(series.components[a]!.variances),
    ),
    colouredScatter: medianOf(({ series, components }, a) => components[a]!.colouredScatter / series.redundancy[a]!),
  }
}

const lawsOf = ({ flicker, randomWalk }: AssumedNoise): PowerLaw[] =>
  flicker.map((amplitude, a) => ({ index: -1, amplitude, walk: randomWalk[a]! }))

/** Any site may be one of the few with a random walk, so that is the stations' RMS and not their median. */
function middleLaw(laws: PowerLaw[]): PowerLaw {
  const index = median(laws.map((law) => law.index))
  return {
    index,
    amplitude: amplitudeOfDensity(index, median(laws.map(annualDensity))),
    walk: Math.sqrt(sum(laws.map(({ walk }) => walk ** 2)) / laws.length),
  }
}
