/** Buttons for a site's page, which give it another code. */
import { useRouter } from 'next/navigation'
import { graphql } from '../client/graphql'
import { request, useQuery } from '../client/request'
import { siteUrl } from '../ui/url-state'
import { FormDialog } from './form-dialog'
import { TextField } from './option-fields'

const RETIRED = graphql(`
  query Retired($code: String!) {
    site(code: $code) {
      retired
    }
  }
`)

const RENAME = graphql(`
  mutation RenameSite($code: String!, $to: String!) {
    site: renameSite(code: $code, newCode: $to) {
      code
    }
  }
`)

const MERGE = graphql(`
  mutation MergeSites($code: String!, $to: String!) {
    site: mergeSites(code: $code, into: $to) {
      code
    }
  }
`)

export function SiteActions({ code }: { code: string }) {
  const router = useRouter()
  const { data } = useQuery(RETIRED, { code })
  async function recode(document: typeof RENAME, to: string | null): Promise<void> {
    const { site } = await request(document, { code, to: to ?? '' })
    router.push(siteUrl(site.code))
  }
  if (data?.site?.retired) return <span className="badge">Renamed or withdrawn: only past adjustments have it</span>
  return (
    <>
      <FormDialog
        opener="Rename"
        title={`Rename ${code}`}
        confirm="Rename"
        onSubmit={(text) => recode(RENAME, text('to'))}
      >
        <TextField label="New code" name="to" required />
        <p className="hint">
          Its stored solutions, events and equipment and the saved settings follow. References keep their own codes, so
          a datum site must have the code that its reference has. Past adjustments stay as they are, and the change can
          be undone under Campaigns.
        </p>
      </FormDialog>
      <FormDialog
        opener="Merge"
        title={`Merge ${code} into another site`}
        confirm="Merge"
        onSubmit={(text) => recode(MERGE, text('to'))}
      >
        <TextField label="The code that stays" name="to" required />
        <p className="hint">
          This is for two codes of one mark, which then has one position. Two marks that move together want a velocity
          tie instead. Past adjustments stay as they are, and the merge can be undone under Campaigns.
        </p>
      </FormDialog>
    </>
  )
}
