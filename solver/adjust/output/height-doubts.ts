import type { HeightDoubt } from '../../domain/campaigns.js'
import { dateOf, isoOf } from '../../geodesy/time.js'
import { groupBy } from '../../support/group-by.js'
import type { Warnings } from '../../support/warnings.js'
import type { SuspectHeight } from '../quality/heights.js'

const REMEDY = 'Check the antenna height, and enter a correction or reject that height'

/** Also names each site in a warning. */
export function heightDoubts(suspects: readonly SuspectHeight[], warnings: Warnings): HeightDoubt[] {
  const told = ({ site, rows, error }: SuspectHeight): string =>
    `${error > 0 ? '+' : ''}${(1000 * error).toFixed(0)} mm on ${dateOf(site.epochs[rows[0]!]!)}`
  for (const suspect of suspects.filter(({ isDecided }) => isDecided)) {
    const message = suspect.isRejected
      ? 'The height of this occupation does not fit, and is rejected. Check the antenna height, or declare a step if it lasts'
      : `The height of this occupation does not fit, and biases the vertical velocity. ${REMEDY}`
    warnings.add(message, `${suspect.site.code} (${told(suspect)})`)
  }
  const undecided = suspects.filter(({ isDecided }) => !isDecided)
  for (const [{ code }, own] of groupBy(undecided, ({ site }) => site)) {
    warnings.add(
      `Its heights do not fit the rates around it, but are too few to tell which is wrong, if any. ${REMEDY}`,
      `${code} (${own.map(told).join(' or ')})`,
    )
  }
  return suspects.map(({ site, rows, error, sigma, isDecided, isRejected }) => ({
    site: site.code,
    firstEpoch: isoOf(site.epochs[rows[0]!]!),
    lastEpoch: isoOf(site.epochs[rows.at(-1)!]!),
    error,
    errorSigma: sigma,
    status: isRejected ? 'rejected' : isDecided ? 'doubtful' : 'undecided',
  }))
}
