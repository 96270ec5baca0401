import { ChangeSolution } from './change-solutions'
import { WithdrawFile } from './withdraw-file'

/** Buttons for a row of solutions. */
export const SolutionActions = ({ solution }: { solution: { id: string; name: string; sha256: string } }) => (
  <>
    <ChangeSolution id={solution.id} name={solution.name} />
    <WithdrawFile name={solution.name} sha256={solution.sha256} />
  </>
)
