/** A project's permanent stations with all checks on: against a published field, and with its events withheld. */
import { adjust, DAY_MS, loadProject, minus, readBytes, readField, type ProposedEvent } from '../solver/internal.js'
import { ALL_CHECKS } from './trials.js'

const NEAR_MS = 10 * DAY_MS

const meets = (step: string, { epoch, evidence }: ProposedEvent): boolean =>
  Date.parse(step) > Date.parse(evidence!.lastEpochBefore) - NEAR_MS && Date.parse(step) < Date.parse(epoch) + NEAR_MS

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
