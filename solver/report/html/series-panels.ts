/** A site's series as the plots take it: in millimetres, less its velocity. */
import type { Mark, PlotContent } from '../../../drawing/index.js'
import { velocityAt } from '../../analysis/site-state.js'
import { curveEpochsOf, Trajectory } from '../../analysis/trajectory.js'
import type { SiteResult, SiteSeries } from '../../domain/result.js'
import { LocalFrame } from '../../geodesy/local-frame.js'
import { yearsBetween, type Epoch } from '../../geodesy/time.js'
import { plus, vectorAt, type Vector3 } from '../../geodesy/vector.js'
import { exclusionsOf, tagOf } from './event-tables.js'
import type { Report } from './report-data.js'

/** From the top, as in the app. */
const PANELS = [
  { name: 'North', axis: 1 },
  { name: 'East', axis: 0 },
  { name: 'Up', axis: 2 },
]
const CURVE_SAMPLES_PER_YEAR = 24
const MOST_CURVE_SAMPLES = 700

interface Point {
  epoch: Epoch
  /** From the site's `position`. */
  observed: Vector3
  sigmas: Vector3
  fromCampaign: boolean
  /** East, north and up. */
  rejected: boolean[]
  excluded: boolean
}

const seconds = (epoch: Epoch): number => epoch / 1000

/** In order of time. */
function pointsOf({ result }: Report, series: SiteSeries): Point[] {
  const { epochs, solutions, modelEnu, residualEnu, sigmaEnu, rejection, rejectedComponents = [], excluded } = series
  const inModel = Array.from(epochs, (epoch, row) => ({
    epoch,
    observed: plus(vectorAt(modelEnu, row), vectorAt(residualEnu, row)),
    sigmas: vectorAt(sigmaEnu, row),
    fromCampaign: result.solutions[solutions[row]!]!.kind === 'campaign',
    rejected: new Array<boolean>(3).fill(rejection[row] !== 0),
    excluded: false,
  }))
  for (const { row, axis } of rejectedComponents) inModel[row]!.rejected[axis] = true
  const leftOut = Array.from(excluded?.epochs ?? [], (epoch, row): Point => ({
    epoch,
    observed: vectorAt(excluded!.observedEnu, row),
    sigmas: [0, 0, 0],
    fromCampaign: false,
    rejected: [false, false, false],
    excluded: true,
  }))
  return [...inModel, ...leftOut].sort((a, b) => a.epoch - b.epoch)
}

function marksOf(report: Report, site: SiteResult): Mark[] {
  const events = site.events.map((event, i): Mark => ({
    time: seconds(Date.parse(event.epoch)),
    end: event.end === undefined ? undefined : seconds(Date.parse(event.end)),
    tag: tagOf(event, i),
    style: event.automatic ? 'automatic' : 'event',
  }))
  const exclusions = exclusionsOf(report, site).map(({ epoch, end, automatic }): Mark => ({
    time: seconds(epoch),
    end: seconds(end),
    tag: automatic ? 'x*' : 'x',
    style: automatic ? 'automatic' : 'event',
  }))
  const proposals = report.result.proposedEvents
    .filter((proposal) => proposal.site === site.code && proposal.evidence)
    .map(({ epoch }): Mark => ({ time: seconds(Date.parse(epoch)), tag: '?', style: 'proposed' }))
  return [...events, ...exclusions, ...proposals]
}

export function panelsOf(report: Report, site: SiteResult, series: SiteSeries): PlotContent[] {
  const local = new LocalFrame(site.position)
  const rate = local.toEnu(velocityAt(site, report.field.epoch, undefined) ?? [0, 0, 0])
  const origin = Date.parse(site.epoch)
  const plotted = (enu: Vector3, epoch: Epoch, axis: number): number =>
    1000 * (enu[axis]! - rate[axis]! * yearsBetween(origin, epoch))

  const span = yearsBetween(Date.parse(site.firstEpoch), Date.parse(site.lastEpoch))
  const curveEpochs = curveEpochsOf(site, Math.min(MOST_CURVE_SAMPLES, 2 + Math.ceil(CURVE_SAMPLES_PER_YEAR * span)))
  const trajectory = new Trajectory(site, Date.parse(report.result.referenceEpoch))
  const curve = curveEpochs.map((epoch) =>
    local.toEnu(trajectory.motion(epoch, { velocity: true, seasonal: true, events: true })),
  )

  const points = pointsOf(report, series)
  const times = points.map(({ epoch }) => seconds(epoch))
  const emphasised = points.map(({ fromCampaign }) => fromCampaign)
  const excluded = points.map((point) => point.excluded)
  const marks = marksOf(report, site)
  return PANELS.map(({ name, axis }) => ({
    label: `${name} (mm)`,
    times,
    sets: [
      {
        name,
        values: points.map(({ observed, epoch }) => plotted(observed, epoch, axis)),
        sigmas: points.map(({ sigmas }) => 1000 * sigmas[axis]!),
        rejected: points.map(({ rejected }) => rejected[axis]!),
        emphasised,
        excluded,
      },
    ],
    line: { times: curveEpochs.map(seconds), values: curve.map((enu, i) => plotted(enu, curveEpochs[i]!, axis)) },
    marks,
  }))
}
