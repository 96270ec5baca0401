/**
 * A trial repeats an adjustment without one campaign. It takes that adjustment's own inputs and settings, whatever has
 * changed since, so the two differ by the campaign alone. It is never the current adjustment.
 */
import { queueJob } from './adjustment-jobs.js'
import { announce } from './adjustments.js'
import type { Catalogue, Transaction } from './catalogue.js'
import type { Inputs } from './provenance.js'
import { found, refuse, toJson, type Adjustment } from './rows.js'

/** The newest one. `campaign` is the name that it has in that adjustment. */
export const trialWithout = (
  { db }: { db: Transaction },
  adjustmentId: number,
  campaign: string,
): Promise<Adjustment | null> =>
  db.adjustment.findFirst({ where: { trialOfId: adjustmentId, trialWithout: campaign }, orderBy: { id: 'desc' } })

/** One that is under way or has succeeded serves again. */
export function requestTrial(catalogue: Catalogue, adjustmentId: number, campaign: string): Promise<Adjustment> {
  return catalogue.write(async (tx) => {
    const earlier = await trialWithout({ db: tx }, adjustmentId, campaign)
    if (earlier && earlier.status !== 'FAILED' && earlier.status !== 'CANCELLED') return earlier

    const original = await tx.adjustment.findUnique({ where: { id: adjustmentId }, include: { provenance: true } })
    const { settings, referenceId, provenance } = found(original, `adjustment ${adjustmentId}`)
    const inputs = provenance!.inputs as unknown as Inputs
    const solutions = inputs.solutions.filter(({ kind, dataset }) => kind !== 'campaign' || dataset !== campaign)
    if (solutions.length === 0)
      throw refuse(`Without ${campaign} there is nothing to adjust`, 'Import other solutions, and adjust again')
    const trial = await tx.adjustment.create({
      data: {
        label: `Adjustment ${adjustmentId} without ${campaign}`,
        settings: toJson(settings as object),
        referenceId,
        fromDefault: false,
        trialOfId: adjustmentId,
        trialWithout: campaign,
        provenance: { create: { inputs: toJson({ ...inputs, solutions }) } },
      },
    })
    await queueJob(tx, trial.id)
    await announce(tx, trial.id)
    return trial
  })
}
