import { graphql } from '../client/graphql'
import { request } from '../client/request'

const PROVENANCE = graphql(`
  query Provenance($id: ID!) {
    adjustment(id: $id) {
      settings {
        credit
      }
      summary {
        simulated
        frame
      }
    }
  }
`)

/** What every figure of an adjustment must say of its data. */
export async function provenanceOf(id: string): Promise<{ simulated: boolean; credits: string[]; frame: string }> {
  const { adjustment } = await request(PROVENANCE, { id })
  if (!adjustment?.summary) throw new Error(`Adjustment ${id} is no longer there. Load the page again.`)
  return { ...adjustment.summary, credits: adjustment.settings.credit }
}
