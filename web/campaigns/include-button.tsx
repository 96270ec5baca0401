import { graphql } from '../client/graphql'
import { request } from '../client/request'
import { useAction } from '../ui/action'

const INCLUDE_DATASET = graphql(`
  mutation IncludeDataset($dataset: ID!, $included: Boolean!) {
    updateSolutions(dataset: $dataset, included: $included) {
      inUse
    }
  }
`)

interface Props {
  dataset: { id: string; name: string }
  isUsed: boolean
}

/** For a whole campaign or series. */
export function IncludeButton({ dataset: { id, name }, isUsed }: Props) {
  const { run, busy, failure } = useAction()
  const verb = isUsed ? 'Exclude' : 'Include'

  async function toggle(): Promise<void> {
    const { updateSolutions } = await request(INCLUDE_DATASET, { dataset: id, included: !isUsed })
    if (!isUsed && !updateSolutions.some(({ inUse }) => inUse))
      throw new Error(`Each solution of ${name} was excluded by itself. Include them one by one on its page.`)
  }

  return (
    <>
      <button aria-label={`${verb} ${name}`} disabled={busy} onClick={() => run(toggle)}>
        {verb}
      </button>
      {failure}
    </>
  )
}
