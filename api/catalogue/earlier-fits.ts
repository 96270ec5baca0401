/** Version 0.1 did not store a solution's group and variance factor with its fit. Both follow from what it did store. */
import type { SolutionResult, VarianceComponent } from '../../solver/internal.js'
import type { Transaction } from './catalogue.js'

type Grouping = Pick<SolutionResult, 'group' | 'varianceFactor'>

export async function groupingsOf(
  db: Transaction,
  adjustmentId: number,
  components: readonly VarianceComponent[],
): Promise<(fit: SolutionResult, solutionId: number) => Grouping> {
  const provenance = await db.provenance.findUnique({ where: { adjustmentId } })
  const inputs = provenance?.inputs as { solutions: { id: number; dataset?: string }[] } | undefined
  const datasets = new Map(inputs?.solutions.map(({ id, dataset }) => [id, dataset]))
  const factors = new Map(components.map(({ kind, name, factor }) => [`${kind} ${name}`, factor]))
  return ({ name, kind, layout }, solutionId) => {
    const group = kind === 'permanent' && layout === 'series' ? name : (datasets.get(solutionId) ?? name)
    return { group, varianceFactor: factors.get(`${kind} ${group}`) ?? 1 }
  }
}
