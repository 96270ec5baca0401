/** What the paper leaves open: noise that is correlated in time, and whether the residuals are continuous. */
import type { ResolvedSettings } from '../../domain/problem.js'
import type { Supervision } from '../../domain/progress.js'
import type { WorkerPool } from '../../parallel/worker-pool.js'
import { colouredEstimates } from './coloured-covariance.js'
import type { Converged, Estimate, Realistic } from './converged.js'
import { testJumps, type JumpTests } from './jumps.js'
import { estimateNoise } from './noise.js'
import { generalisedEstimates } from './power-law/generalised.js'
import { statedNoise } from './assumed-noise.js'
import type { Term } from '../model/terms.js'

export interface Assessment {
  /** Under power-law noise, it has other estimates than the weighted adjustment. */
  round: Converged
  /** Undefined where the sigmas stay formal. */
  realistic: Realistic | undefined
  jumpTests: JumpTests | undefined
}

export async function assess(
  estimate: Estimate,
  context: { settings: ResolvedSettings; pool: WorkerPool; supervision: Supervision },
): Promise<Assessment> {
  const { round, statistics, warnings } = estimate
  const { settings, pool, supervision } = context
  // With automatic events no jump is proposed, and under power-law noise no step needs this test either.
  const testsJumps = settings.detectJumps && !(settings.autoEvents && settings.noise === 'power-law')
  const needsFlicker = settings.noise === 'coloured' || testsJumps
  const flicker = needsFlicker ? await estimateNoise(round, pool, supervision) : undefined
  const jumpTests = testsJumps ? await testJumps(round, flicker!, pool, supervision) : undefined

  switch (settings.noise) {
    case 'white':
      return { round, realistic: undefined, jumpTests }
    case 'coloured': {
      const assumed = { stated: statedNoise(settings), varianceFactor: statistics.appliedVarianceFactor }
      return { round, realistic: colouredEstimates(round, flicker!, assumed, warnings), jumpTests }
    }
    case 'power-law': {
      const generalised = await generalisedEstimates(estimate, context)
      // The declared steps are then tested by their own covariance.
      const tests = settings.detectJumps
        ? { jumps: jumpTests?.jumps ?? [], declared: new Map<Term, number>() }
        : undefined
      return { round: generalised.round, realistic: generalised.realistic, jumpTests: tests }
    }
  }
}
