/** The jumps that an adjustment found become proposals, for a user to accept or dismiss. */
import { awayFromJump, NEARBY_MS, SAME_CHANGE_MS, type Result } from '../../solver/internal.js'
import type { Transaction } from './catalogue.js'
import { Prisma } from './generated/client.js'
import { toJson, type Event } from './rows.js'

/** Earlier ones that nobody has decided on give way. One that was dismissed stays so. */
export async function proposeJumps(
  tx: Transaction,
  adjustmentId: number,
  { sites, proposedEvents, settings }: Pick<Result, 'sites' | 'proposedEvents' | 'settings'>,
): Promise<void> {
  if (!settings.detectJumps) return
  const ofSites = { siteCode: { in: sites.map(({ code }) => code) } }
  await tx.event.deleteMany({ where: { ...ofSites, origin: 'detected', state: 'PROPOSED' } })
  await tx.event.updateMany({
    where: { ...ofSites, state: 'PROPOSED', evidence: { not: Prisma.DbNull } },
    data: { evidence: Prisma.DbNull },
  })

  const jumps = proposedEvents.filter(({ evidence }) => evidence)
  const where = { siteCode: { in: jumps.map(({ site }) => site) } }
  const steps = new Set(await tx.event.findMany({ where: { ...where, kind: 'STEP' } }))
  const equipment = await tx.equipment.findMany({ where })
  for (const { site, epoch: iso, cause, evidence } of jumps) {
    const epoch = Date.parse(iso)
    const nearest = <Row extends { siteCode: string }>(
      rows: Iterable<Row>,
      dateOf: (row: Row) => Date,
      reach: number,
    ): Row | undefined =>
      [...rows]
        .map((row) => ({
          row,
          away: row.siteCode === site ? awayFromJump(dateOf(row).getTime(), epoch, evidence!) : Infinity,
        }))
        .filter(({ away }) => away <= reach)
        .sort((a, b) => a.away - b.away)[0]?.row
    const stepsThat = (test: (step: Event) => boolean, reach: number) =>
      nearest([...steps].filter(test), (step) => step.epoch!, reach)
    // An accepted step that no data part from this one can only have been accepted while the adjustment ran.
    if (
      stepsThat(({ state, evidence: seen }) => state === 'DISMISSED' && seen !== null, NEARBY_MS) ??
      stepsThat(({ state }) => state === 'ACCEPTED', 0)
    )
      continue

    const installed = nearest(equipment, ({ installedAt }) => installedAt, NEARBY_MS)
    const known = stepsThat(({ state }) => state === 'PROPOSED', NEARBY_MS)
    const told = {
      ...evidence,
      equipment:
        known?.cause ?? evidence!.equipment ?? (installed && `${installed.kind.toLowerCase()} ${installed.model}`),
    }
    const same = stepsThat(({ state }) => state === 'PROPOSED', SAME_CHANGE_MS)
    if (same) {
      steps.delete(same)
      await tx.event.update({ where: { id: same.id }, data: { evidence: toJson(told) } })
    } else {
      const source = `adjustment ${adjustmentId}`
      await tx.event.create({
        data: {
          siteCode: site,
          kind: 'STEP',
          epoch: new Date(epoch),
          cause,
          source,
          state: 'PROPOSED',
          origin: 'detected',
          evidence: toJson(told),
        },
      })
    }
  }
}
