import type { Live } from './live'

const STAGES: Record<NonNullable<Live['progress']>['stage'], string> = {
  READING: 'Reading solutions',
  STACKING: 'Stacking',
  SOLVING: 'Solving',
  RESIDUALS: 'Computing residuals',
  NOISE: 'Estimating noise',
  JUMPS: 'Looking for jumps',
}

function describe(live: Live | undefined): string {
  if (!live?.progress) return live?.status === 'RUNNING' ? 'Starting' : 'Waiting for a worker'
  const { stage, round, fraction } = live.progress
  return `${Math.floor(100 * fraction)} %. ${STAGES[stage]}${round > 1 ? `, round ${round}` : ''}`
}

export function AdjustmentProgress({ id, live, waiting }: { id: string; live: Live | undefined; waiting: number }) {
  return (
    <>
      <span>
        <strong>Adjustment {id}:</strong> {describe(live)}
        {waiting > 0 && `, with ${waiting} more in the queue`}
      </span>
      <progress aria-label={`Progress of adjustment ${id}`} value={live?.progress?.fraction} />
    </>
  )
}
