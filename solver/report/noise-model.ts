import type { SiteResult } from '../domain/result.js'

/** What a site's sigmas hold, in words. */
export function noiseModelOf({ noise }: SiteResult): string {
  if (!noise) return 'formal'
  return noise.indexEnu ? 'white and power-law' : 'white and flicker'
}
