/** A project's permanent stations with all checks on: against a published field, and with its events withheld. */
import {
  adjust,
  DAY_MS,
  loadProject,
  minus,
  readBytes,
  readField,
  RECOMMENDED_SETTINGS,
  yearsBetween,
  type ProposedEvent,
} from '../solver/internal.js'
import { ALL_CHECKS } from './trials.js'

const NEAR_MS = 10 * DAY_MS

const meets = (step: string, { epoch, evidence }: ProposedEvent): boolean =>
  Date.parse(step) > Date.parse(evidence!.lastEpochBefore) - NEAR_MS && Date.parse(step) < Date.parse(epoch) + NEAR_MS

/** With the recommended settings and none of the project's events. Stations that the field lacks are left out. */
export async function tryRealStationsUnattended(project: string, published: string) {
  const problem = loadProject(project)
  const settings = { ...problem.settings, ...ALL_CHECKS, ...RECOMMENDED_SETTINGS }
  const { velocities } = readField(published, readBytes(published))
  const { sites, automaticEvents = [] } = (await adjust({ ...problem, settings, events: [], proposals: [] })).result
  return sites.flatMap(({ code, kind, velocityEnu, velocityEnuSigma, firstEpoch, lastEpoch }) => {
    const theirs = velocities.findLast((site) => site.code === code)
    if (kind !== 'permanent' || !velocityEnu || !theirs) return []
    return {
      code,
      years: yearsBetween(Date.parse(firstEpoch), Date.parse(lastEpoch)),
      difference: minus(velocityEnu, theirs.enu),
      sigma: velocityEnuSigma!,
      events: automaticEvents.filter(({ site }) => site === code),
    }
  })
}

export async function tryRealStations(project: string, published: string) {
  const problem = loadProject(project)
  const settings = { ...problem.settings, ...ALL_CHECKS }
  const { velocities } = readField(published, readBytes(published))
  const { sites } = (await adjust({ ...problem, settings })).result
  const { proposedEvents } = (await adjust({ ...problem, settings, events: [], proposals: [] })).result
  return sites
    .filter(({ kind }) => kind === 'permanent')
    .map(({ code, velocityEnu, velocityEnuSigma, formal, events, points, rejectedPoints }) => {
      const steps = events.flatMap(({ kind, epoch }) => (kind === 'step' ? epoch : []))
      const jumps = proposedEvents.filter(({ site, evidence }) => site === code && evidence)
      return {
        code,
        difference: minus(velocityEnu!, velocities.findLast((site) => site.code === code)!.enu),
        sigma: velocityEnuSigma!,
        formalSigma: formal!.velocityEnuSigma!,
        rejected: rejectedPoints / points,
        found: steps.filter((step) => jumps.some((jump) => meets(step, jump))),
        missed: steps.filter((step) => !jumps.some((jump) => meets(step, jump))),
        others: jumps.filter((jump) => !steps.some((step) => meets(step, jump))).map(({ epoch }) => epoch),
      }
    })
}
