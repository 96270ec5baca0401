/** An adjustment as SINEX 2.02, with the files that go beside it: discontinuities, post-seismic and seasonal terms. */
import { breaksOf } from '../analysis/segments.js'
import { writeDiscontinuities, type Break } from '../formats/sinex/write.js'
import { headingOf, sinexFile } from './sinex-file.js'
import {
  HARMONIC_PERIODS_DAYS,
  postSeismicParameters,
  seasonalParameters,
  segmentsWithData,
  writtenSegments,
  type WrittenParameter,
  type WrittenSite,
} from './sinex-parameters.js'
import { checkCodes, remarkOn } from './text.js'
import type { View } from './view.js'

const GIVEN_TIMES = 'Relaxation times were held fixed, and their sigmas are nominal.'

/** The sites that have any of these parameters. */
function sitesWith(view: View, parametersOf: (site: WrittenSite) => WrittenParameter[]): WrittenSite[] {
  checkCodes(view.sites, 4, 'SINEX')
  return view.sites
    .map((state) => writtenSegments(view, state))
    .map((site) => ({ ...site, parameters: parametersOf(site) }))
    .filter(({ parameters }) => parameters.length > 0)
}

/** It holds the post-seismic terms too, since without them its positions would be wrong. */
export function sinexText(view: View): AsyncGenerator<string> {
  const sites = sitesWith(view, (site) => [...site.parameters, ...postSeismicParameters(site)])
  const several = view.sites.filter(({ period }) => period.count > 1)
  const polynomial = view.sites.filter(({ site }) => site.events.some(({ degree = 1 }) => degree > 1))
  const relaxing = view.sites.filter(({ site }) => site.events.some(({ tauDays }) => tauDays !== undefined))
  const comments = [
    'The positions hold no seasonal terms. The matrix holds the datum. It is regular, because up to 1e-12 is added to each variance.',
    ...remarkOn(several, 'Several velocities'),
    ...remarkOn(relaxing, `${GIVEN_TIMES} Post-seismic terms must be added to`),
    ...remarkOn(polynomial, 'Polynomial events have no place in SINEX, so these are right only at the reference epoch'),
  ]
  return sinexFile(view, sites, { comments, withMatrix: true })
}

export function postSeismicText(view: View): AsyncGenerator<string> {
  const sites = sitesWith(view, postSeismicParameters)
  const comments = [sites.length > 0 ? GIVEN_TIMES : 'No site has post-seismic terms.']
  return sinexFile(view, sites, { comments, withMatrix: true })
}

export function seasonalText(view: View): AsyncGenerator<string> {
  const referenceEpoch = Date.parse(view.source.result.referenceEpoch)
  const sites = sitesWith(view, (site) => seasonalParameters(site, referenceEpoch))
  const periods = new Set(view.sites.flatMap(({ site }) => site.seasonal.map(({ periodDays }) => periodDays)))
  const others = [...periods].filter((period) => !HARMONIC_PERIODS_DAYS.includes(period))
  const comments = [
    sites.length > 0
      ? 'The argument of the terms Ak is 2 pi k (t - REF_EPOCH) / 365.25 days.'
      : 'No site has annual or semi-annual terms.',
    ...others.map((period) => `The terms of ${period} days have no place in SINEX, and are left out.`),
  ]
  return sinexFile(view, sites, { comments, withMatrix: false })
}

/** Its P segments are numbered as the segments of the SINEX file are. */
export function discontinuityList(view: View): string {
  checkCodes(view.sites, 4, 'SINEX')
  const sites = view.sites.map((state) => {
    const { site } = state
    const starts = segmentsWithData(state).map(({ start }) => start)
    const breaks = (among: (event: ReturnType<typeof breaksOf>) => number[]): Break[] =>
      starts.slice(1).flatMap((epoch) => {
        const event = site.events.find((candidate) => among(breaksOf(candidate)).includes(epoch))
        return event ? { epoch, cause: event.cause ?? event.kind } : []
      })
    return {
      site: site.code,
      steps: breaks(({ steps, turns }) => [...steps, ...turns]),
      turns: breaks(({ turns }) => turns),
    }
  })
  return writeDiscontinuities(headingOf(view, []), sites)
}
