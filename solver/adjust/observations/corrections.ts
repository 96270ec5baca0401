import { occupationAt } from '../../domain/occupations.js'
import type { OccupationSetting } from '../../domain/settings.js'
import { LocalFrame } from '../../geodesy/local-frame.js'
import { dateOf } from '../../geodesy/time.js'
import { plus, vectorAt } from '../../geodesy/vector.js'
import type { Warnings } from '../../support/warnings.js'
import type { WeightedSolution } from './load-solutions.js'

/** Adds the corrections that the user knows, such as that of a wrong antenna height, to the solutions' positions in place. */
export function correctOccupations(
  solutions: readonly WeightedSolution[],
  occupations: readonly OccupationSetting[],
  warnings: Warnings,
): void {
  const campaigns = solutions.filter(({ kind }) => kind === 'campaign')
  const corrected = new Set<string>()
  for (const { site, epoch, correctionMm } of occupations) {
    const points = campaigns
      .flatMap(({ labels, epochs, positions }) =>
        labels.flatMap((label, p) => (label.site === site ? { positions, p, epoch: epochs[p]! } : [])),
      )
      .sort((a, b) => a.epoch - b.epoch)
    const occupation = occupationAt(points, (point) => point.epoch, Date.parse(epoch))
    if (!occupation)
      warnings.add('Named in "occupations", but no campaign has it then', `${site} (${dateOf(Date.parse(epoch))})`)
    const { east, north, up } = correctionMm
    if (!occupation || (east === 0 && north === 0 && up === 0)) continue
    const label = `${site} (${dateOf(occupation[0]!.epoch)})`
    if (corrected.has(label))
      warnings.add('One occupation has several corrections, which add up. If they mend one error, remove one', label)
    corrected.add(label)
    for (const { positions, p } of occupation) {
      const position = vectorAt(positions, p)
      positions.set(plus(position, new LocalFrame(position).toXyz([east, north, up]), 0.001), 3 * p)
    }
  }
}
