/** The solutions that fit worst by the sigmas that they state, since reweighting would hide a whole bad campaign. */
import Link from 'next/link'
import { graphql, type ResultOf } from '../client/graphql'
import { INCLUDE } from '../client/mutations'
import { request, useQuery } from '../client/request'
import { useAction, type Action } from '../ui/action'
import { AXES, day, fixed } from '../ui/format'
import { Card, Numbers, Table } from '../ui/layout'
import { Await } from '../ui/states'
import { datasetUrl } from '../ui/url-state'

const FIT = graphql(`
  fragment WorstFit on Fit @_unmask {
    name
    epoch
    sigmaRatio
    statedSigmaRatio
    wrms {
      east
      north
      up
    }
    solution {
      id
      included
      dataset {
        id
        name
      }
    }
  }
`)

const WORST_FITS = graphql(
  `
    query WorstFits($id: ID!) {
      adjustment(id: $id) {
        campaign: fits(order: WORST_AS_STATED, kind: CAMPAIGN, first: 10) {
          nodes {
            ...WorstFit
          }
        }
        permanent: fits(order: WORST_AS_STATED, kind: PERMANENT, first: 10) {
          nodes {
            ...WorstFit
          }
        }
      }
    }
  `,
  [FIT],
)

type Fit = ResultOf<typeof FIT>

const ROWS = 10
const HEADINGS = [
  'File',
  'Campaign or series',
  'Epoch',
  '#Fit (stated σ)',
  '#After reweighting',
  '#WRMS E, N, U (mm)',
  'Next time',
]

/** Each kind gets its half of the rows, since the programs behind the two can state very different sigmas. */
function shareOf(campaign: Fit[], permanent: Fit[]): Fit[] {
  const first = campaign.slice(0, Math.max(ROWS / 2, ROWS - permanent.length))
  return [...first, ...permanent].slice(0, ROWS)
}

export function WorstFitsCard({ id }: { id: string }) {
  const action = useAction()
  return (
    <Card title="Worst-fitting solutions" wide>
      <p className="hint">
        The worst of the campaigns, and then of the permanent series. The fit is the size of the residuals in the sigmas
        that the file states. After reweighting it is near 1 even in a bad campaign.
      </p>
      {action.failure}
      <Await query={useQuery(WORST_FITS, { id })} what="the fits">
        {({ adjustment }) => (
          <Table label="Worst-fitting solutions" headings={HEADINGS}>
            {shareOf(adjustment?.campaign.nodes ?? [], adjustment?.permanent.nodes ?? []).map((fit) => (
              <FitRow key={fit.name} fit={fit} adjustment={id} action={action} />
            ))}
          </Table>
        )}
      </Await>
    </Card>
  )
}

function FitRow({ fit, adjustment, action: { run, busy } }: { fit: Fit; adjustment: string; action: Action }) {
  const { name, epoch, sigmaRatio, statedSigmaRatio, wrms } = fit
  const { id, included, dataset } = fit.solution
  const verb = included ? 'Exclude' : 'Include'
  return (
    <tr className={included ? undefined : 'faded'}>
      <th scope="row">{name}</th>
      <td>
        <Link href={datasetUrl(dataset.id, adjustment)}>{dataset.name}</Link>
      </td>
      <td className="nowrap">{day(epoch)}</td>
      <Numbers
        values={[fixed(statedSigmaRatio), fixed(sigmaRatio), AXES.map((axis) => fixed(wrms[axis], 1)).join(', ')]}
      />
      <td>
        <button
          aria-label={`${verb} ${name}`}
          disabled={busy}
          onClick={() => run(() => request(INCLUDE, { ids: [id], included: !included }))}
        >
          {verb}
        </button>
      </td>
    </tr>
  )
}
