/** What waits for a user's decision: proposed events, and declared steps that the data do not bear out. */
import type { JumpEvidence } from '../../../solver/internal.js'
import { proposalsAt } from '../../catalogue/events.js'
import type { Event } from '../../catalogue/rows.js'
import { builder } from '../builder.js'
import { pageArgs, pageOfList } from '../pages.js'
import { EventRef } from '../refs.js'
import { EventConnection } from './event.js'
import { LocalMm } from './quantities.js'

const evidenceOf = ({ evidence }: Event): JumpEvidence | null => evidence as JumpEvidence | null

const Evidence = builder.objectRef<JumpEvidence>('JumpEvidence').implement({
  description: 'What the test for jumps saw.',
  fields: (t) => ({
    amplitude: t.expose('amplitudeEnu', { type: LocalMm, description: 'The size of the step.' }),
    amplitudeSigma: t.expose('amplitudeEnuSigma', {
      type: LocalMm,
      description: "Its 1σ uncertainty under the site's noise.",
    }),
    significance: t.exposeFloat('significance', {
      description: 'The root of χ² with three degrees of freedom; no unit.',
    }),
    lastEpochBefore: t.expose('lastEpochBefore', { type: 'DateTime', description: 'Of the last point before it.' }),
    equipment: t.exposeString('equipment', { nullable: true, description: 'A change of equipment within ten days.' }),
  }),
})

builder.objectField(EventRef, 'evidence', (t) =>
  t.field({
    type: Evidence,
    nullable: true,
    description: 'Null unless an adjustment found a jump there.',
    resolve: evidenceOf,
  }),
)

builder.queryFields((t) => ({
  reviewQueue: t.field({
    type: EventConnection,
    description:
      "The proposed events within the data of the current adjustment's sites: the jumps that it found first, by significance.",
    args: pageArgs(t.arg),
    async resolve(_, args, context) {
      const estimates = (await context.results())?.estimates
      const isWithinData = ({ siteCode, epoch, end }: Event): boolean => {
        const { firstEpoch, lastEpoch } = estimates!.get(siteCode)!
        return (!epoch || epoch <= new Date(lastEpoch)) && (end ?? epoch ?? new Date(lastEpoch)) > new Date(firstEpoch)
      }
      const events = (await proposalsAt(context.catalogue, [...(estimates?.keys() ?? [])])).filter(isWithinData)
      return pageOfList(
        args,
        events.sort((a, b) => (evidenceOf(b)?.significance ?? 0) - (evidenceOf(a)?.significance ?? 0)),
      )
    },
  }),
  insignificantEvents: t.field({
    type: [EventRef],
    description: 'The accepted steps that the current adjustment cannot tell from noise at 95 %.',
    async resolve(_, __, context) {
      const doubted = [...((await context.results())?.estimates.values() ?? [])].flatMap(({ code, events }) =>
        events.flatMap(({ epoch, insignificant }) => (insignificant ? { code, epoch: Date.parse(epoch) } : [])),
      )
      const found = await Promise.all(
        doubted.map(async ({ code, epoch }) =>
          (await context.load.events.load(code)).filter(
            (event) => event.state === 'ACCEPTED' && event.kind === 'STEP' && event.epoch?.getTime() === epoch,
          ),
        ),
      )
      return found.flat()
    },
  }),
}))
