/** The sentences of the methods on weights, outliers and noise. */
import { LIMIT as OUTLIER_SIGMAS } from '../../adjust/quality/snooping.js'
import type { SiteNoise } from '../../domain/result.js'
import { sum } from '../../linalg/small.js'
import type { Citations } from './literature.js'
import { counted, factorText, inWords, whole } from './numbers.js'
import type { Report, ReportedResult, Sentences } from './report-data.js'

export function weightSentences({ result }: Report, cite: Citations): Sentences {
  const { sites, settings, varianceComponents } = result
  const { horizontal, vertical } = settings.centringErrorMm
  const pooled = varianceComponents.some(({ estimated }) => !estimated) ? ', pooled where a group was too small' : ''
  const rescaled = varianceComponents.some(({ estimated }) => estimated)
    ? `, rescaled by a variance component for each network, series or campaign ${cite.of('varianceComponents')}${pooled}`
    : varianceComponents.some(({ factor }) => factor !== 1)
      ? ', rescaled by a pooled variance factor'
      : ''
  return [
    `The coordinates were weighted by their covariance matrices${rescaled}.`,
    horizontal + vertical > 0 &&
      sites.some(({ kind }) => kind === 'epoch') &&
      `At the epoch sites we added a centring error of ${horizontal} mm horizontally and ${vertical} mm vertically.`,
  ]
}

export function screeningSentences({ result }: Report, cite: Citations): Sentences {
  const { sites, settings, outlierCount } = result
  const points = sum(sites.map((site) => site.points))
  const rejected = sum(sites.map(({ rejectedPoints }) => rejectedPoints))
  const components = outlierCount - rejected
  const codes = new Set(sites.map(({ code }) => code))
  const occupations = settings.occupations.filter(({ site }) => codes.has(site))
  const corrected = occupations.filter(({ correctionMm }) => Object.values(correctionMm).some((mm) => mm !== 0)).length
  const hasOverrides =
    settings.overrides.some(({ site }) => codes.has(site)) ||
    occupations.some(({ keep, reject }) => keep || reject.length > 0)
  const losses = inWords([
    (rejected > 0 || components === 0) && `${whole(rejected)} of ${counted(points, 'observed position')}`,
    components > 0 && counted(components, 'single component'),
  ])
  const byHand = hasOverrides ? ', with some decisions of our own,' : ''
  return [
    corrected > 0 && `We corrected the coordinates of ${counted(corrected, 'occupation')} by known amounts.`,
    settings.screening
      ? `Screening for outliers at ${OUTLIER_SIGMAS} sigma ${cite.of('snooping')}${byHand} rejected ${losses}.`
      : `The data were not screened for outliers${outlierCount > 0 ? `, but we rejected ${losses} by hand` : ''}.`,
  ]
}

export function noiseSentences({ result }: Report, cite: Citations): Sentences {
  const noises = result.sites.flatMap(({ noise }) => noise ?? [])
  const stations = noises.filter(({ from }) => from === 'site')
  const others = noises.filter(({ from }) => from !== 'site')
  const checked = result.sites.flatMap(({ midas }) => midas ?? [])
  const disagreeing = checked.filter(({ disagrees }) => disagrees).length
  return [
    stations.length > 0 && estimatedNoise(result, stations, cite),
    others.length > 0 && borrowedNoise(others, stations.length > 0),
    noises.length > 0 ? 'That noise was propagated into the uncertainties, which are 1 sigma.' : formalSigmas(result),
    checked.length > 0 &&
      `As a check we computed MIDAS velocities ${cite.of('midas')} for ${counted(checked.length, 'station')}; ` +
        (disagreeing > 0
          ? `they disagree significantly with ours at ${whole(disagreeing)}.`
          : 'none disagrees significantly with ours.'),
  ]
}

function estimatedNoise({ solutions }: ReportedResult, stations: SiteNoise[], cite: Citations): string {
  const how = `${cite.of('colouredNoise')} in each component of ${counted(stations.length, 'station')} by restricted maximum likelihood`
  if (!stations[0]!.indexEnu)
    return `We estimated white and flicker noise ${how}, and kept the estimates of the weighted adjustment.`
  const further = inWords([
    'for undetected steps',
    stations.length > 1 && 'for noise that stations share',
    solutions.some(({ kind }) => kind === 'campaign') && "for the tie stations' noise on the days of the campaigns",
  ])
  return (
    `We estimated white noise, power-law noise with its spectral index, and random walk ${how}, and refitted each ` +
    `station by generalised least squares under that noise. We allowed ${further}.`
  )
}

/** The sites that cannot tell their own noise all get the same. */
function borrowedNoise(others: SiteNoise[], hasStations: boolean): string {
  const { from, flickerEnu, randomWalkEnu } = others[0]!
  const which = hasStations ? `the remaining ${counted(others.length, 'site')}` : 'all sites'
  if (from === 'network') return `For ${which} we took the typical time-correlated noise of the stations.`
  const amplitudes = (name: string, enu: readonly number[] | undefined, unit: string): string | undefined => {
    const [horizontal, , vertical] = enu?.map((metres) => Number((1000 * metres).toPrecision(3))) ?? []
    return horizontal || vertical
      ? `${name} of ${horizontal} (horizontal) and ${vertical} (vertical) ${unit}`
      : undefined
  }
  const assumed = inWords([
    amplitudes('flicker noise', flickerEnu, 'mm/yr^0.25'),
    amplitudes('random walk', randomWalkEnu, 'mm/yr^0.5'),
  ])
  return `For ${which} we assumed ${assumed || 'white noise only'}.`
}

function formalSigmas({
  varianceFactor,
  appliedVarianceFactor = varianceFactor,
  degreesOfFreedom,
}: ReportedResult): string {
  const scaling =
    degreesOfFreedom > 0 && appliedVarianceFactor === varianceFactor
      ? `scaled by the root of the a posteriori variance factor (${factorText(varianceFactor)})`
      : 'not scaled by an a posteriori variance factor, for want of redundancy'
  return `Uncertainties are formal 1-sigma values, ${scaling}; they ignore noise that is correlated in time, and are therefore optimistic.`
}
