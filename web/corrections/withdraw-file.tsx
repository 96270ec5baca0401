import { graphql } from '../client/graphql'
import { request } from '../client/request'
import { FormDialog } from './form-dialog'

const WITHDRAW = graphql(`
  mutation Withdraw($sha256: String!) {
    withdrawFiles(sha256s: [$sha256]) {
      sha256
    }
  }
`)

export const WithdrawFile = ({ name, sha256 }: { name: string; sha256: string }) => (
  <FormDialog
    opener="Withdraw"
    title={`Withdraw ${name}`}
    confirm="Withdraw"
    onSubmit={() => request(WITHDRAW, { sha256 })}
  >
    <p>
      The sites, events and equipment that only this file brought leave the catalogue with it, and what it superseded
      comes back. Past adjustments stay as they are.
    </p>
    <p className="hint">It can be restored under Campaigns, from the list of withdrawn files.</p>
  </FormDialog>
)
