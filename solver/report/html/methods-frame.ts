/** The sentences of the methods on the datum, and on the frame that the velocities are given in. */
import { frameNamed } from '../../geodesy/frames.js'
import { commonKinds } from '../../geodesy/helmert.js'
import { isPlate, PLATES } from '../../geodesy/plates.js'
import { siteCode } from '../../geodesy/site-code.js'
import { isUnnamedFrame } from '../../geodesy/stated-frames.js'
import { isoOf } from '../../geodesy/time.js'
import { isTopic, type Citations } from './literature.js'
import { kindsInWords } from './methods-model.js'
import { counted, inWords, moment } from './numbers.js'
import type { Report, ReportedResult, Sentences } from './report-data.js'

const CONDITIONS = { T: 'no net translation', R: 'no net rotation', S: 'no net change of scale' }
const MOST_NAMED_SITES = 12

/** "4 sites (A, B, C and D)", or of many only their number. */
const namedSites = (codes: readonly string[]): string =>
  counted(codes.length, 'site') + (codes.length <= MOST_NAMED_SITES ? ` (${inWords(codes)})` : '')

/** How the network is tied to its frame. */
export function datumInWords({ datum, sites, solutions }: ReportedResult): string {
  const over = namedSites(datum.sites.map(({ code }) => code))
  const isMoving = sites.some(({ velocity }) => velocity)
  switch (datum.method) {
    case 'none':
      return solutions.some(({ helmert }) => helmert !== '')
        ? 'No datum conditions were applied: the inputs without a transformation define the frame.'
        : 'No datum conditions were applied: the inputs define the frame.'
    case 'minimum-constraints':
      return (
        `The datum was defined by unweighted conditions of ${kindsInWords(datum.parameters, CONDITIONS)} on the ` +
        `${isMoving ? 'positions and velocities' : 'positions'} of ${over} with respect to ${datum.reference}.`
      )
    case 'reference-velocities': {
      const first = solutions.some(({ kind }) => kind === 'permanent') ? 'permanent' : 'campaign'
      const velocities = `, and by the velocities of ${over} in ${datum.reference}, which entered as observations with their covariance`
      return `The datum was defined by the earliest ${first} solution, which had no transformation${isMoving ? velocities : ''}.`
    }
  }
}

/** Whether a seasonal motion of the whole network cannot be told from the transformations. */
export function hasSeasonalDatum({ datum, sites, solutions }: ReportedResult): boolean {
  const permanent = solutions.filter(({ kind }) => kind === 'permanent')
  // The solution that this method holds fixed counts with the transformation that it would have had.
  const isFirstFixed = datum.method === 'reference-velocities' && permanent[0]?.layout === 'network'
  const kinds = permanent.slice(isFirstFixed ? 1 : 0).map(({ helmert }) => helmert)
  return sites.some(({ seasonal }) => seasonal.length > 0) && kinds.length > 0 && commonKinds(kinds) !== ''
}

export function datumSentences({ result }: Report): Sentences {
  const rejected = result.datum.rejectedSites.map(({ code }) => code)
  return [
    datumInWords(result),
    rejected.length > 0 && `We left ${namedSites(rejected)} out of the datum for disagreeing with the reference.`,
    hasSeasonalDatum(result) &&
      'The transformations absorb the seasonal motion that the network has in common, so seasonal terms are relative to it.',
  ]
}

/** With the paper that defines it. An IGS frame is cited as the ITRF whose datum it has. */
function citedFrame(name: string, cite: Citations): string {
  const frame = frameNamed(name)
  if (!frame || !isTopic(frame)) return name
  return name.toUpperCase() === frame
    ? `${name} ${cite.of(frame)}`
    : `${name}, with the datum of ${frame} ${cite.of(frame)}`
}

function changeInWords({ field: { change, assumed } }: Report, cite: Citations): string | false {
  if (!change || (change.from === change.to && !assumed)) return false
  const { from, to } = change
  if (from === to) return `We took the adjustment to be in ${citedFrame(from, cite)}.`
  const subject = assumed ? `Taking the adjustment to be in ${citedFrame(from, cite)}, we` : 'We'
  if (!isPlate(to)) return `${subject} transformed the results to ${citedFrame(to, cite)}.`
  const { title, frame } = PLATES[to]
  const transformed = frame === from ? '' : ` transformed the results to ${frame} and`
  return `${subject}${transformed} subtracted the motion of the ${title} plate in the ${frame} plate motion model ${cite.of(`platesOf${frame}`)}.`
}

export function frameSentences(report: Report, cite: Citations): Sentences {
  const { result, options, field, sites } = report
  const { relativeTo, poleSites } = options
  return [
    // A frame without a name is that of the datum, which has its own sentence.
    !isUnnamedFrame(result.frame) && `The adjustment is in ${citedFrame(result.frame, cite)}.`,
    changeInWords(report, cite),
    relativeTo !== undefined && `Velocities are given less the east, north and up velocity of ${siteCode(relativeTo)}.`,
    poleSites !== undefined &&
      `Velocities are given less the rigid rotation that was fitted to ${namedSites(field.pole!.sites)}.`,
    sites.some(({ period }) => period.count > 1) &&
      `Where a site's velocity changes, we give that of ${moment(isoOf(field.epoch))} UTC.`,
  ]
}
