/** The search may cover one bad time with several stretches, which are reported as one. */
import { firstFrom, type Finding, type Stretch } from './series/findings.js'

/** Stretches with no more points than this between them are joined. */
const JOINED_POINTS = 5

/** The findings must be by epoch, and stay so. A joined stretch has the test of its strongest part. */
export function withJoinedStretches(findings: readonly Finding[], epochs: Float64Array): Finding[] {
  const joined: Finding[] = []
  for (const finding of findings) {
    const last = joined.findLast((other): other is Stretch => other.kind === 'exclude')
    const between = last ? firstFrom(epochs, finding.epoch) - firstFrom(epochs, last.end) : Infinity
    if (!last || finding.kind !== 'exclude' || between > JOINED_POINTS) {
      joined.push(finding)
      continue
    }
    const strongest = finding.squares > last.squares ? finding : last
    joined[joined.indexOf(last)] = { ...strongest, epoch: last.epoch, end: Math.max(last.end, finding.end) }
  }
  return joined
}
