/** What the paper leaves open: noise that is correlated in time, and whether the residuals are continuous. */
import type { ResolvedSettings } from '../../domain/problem.js'
import type { Supervision } from '../../domain/progress.js'
import type { WorkerPool } from '../../parallel/worker-pool.js'
import { colouredEstimates, type Realistic } from './coloured-covariance.js'
import type { Estimate } from './converged.js'
import { testJumps, type JumpTests } from './jumps.js'
import { estimateNoise } from './noise.js'

export interface Assessment {
  /** Undefined where the sigmas stay formal. */
  realistic?: Realistic
  jumpTests?: JumpTests
}

export async function assess(
  { round, statistics, warnings }: Estimate,
  { settings, pool, supervision }: { settings: ResolvedSettings; pool: WorkerPool; supervision: Supervision },
): Promise<Assessment> {
  const coloured = settings.noise === 'coloured'
  if (!coloured && !settings.detectJumps) return {}
  const noise = await estimateNoise(round, pool, supervision)
  return {
    realistic: coloured ? colouredEstimates(round, noise, statistics.appliedVarianceFactor, warnings) : undefined,
    jumpTests: settings.detectJumps ? await testJumps(round, noise, pool, supervision) : undefined,
  }
}
