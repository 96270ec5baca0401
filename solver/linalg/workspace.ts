import { linalgModule } from './back-ends/linalg-module.js'

/**
 * Lends `work` temporary arrays of zeros, of the given lengths. They are like any other, except that the kernels need not
 * copy them, which pays for a large matrix that goes through many steps. `work` must be synchronous, and must not keep them.
 */
export const withWorkspace = <Name extends string, Result>(
  lengths: Record<Name, number>,
  work: (temporaries: Record<Name, Float64Array>) => Result,
): Result => linalgModule.withWorkspace(lengths, work)
