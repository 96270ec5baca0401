import { graphql } from '../client/graphql'
import { useQuery } from '../client/request'
import { Field } from '../ui/forms'
import { Notice } from '../ui/states'
import type { Control, InputProps } from './controls'
import {
  codesOf,
  describeOffer,
  draftOfTie,
  holds,
  listed,
  TIE_OFFER,
  USUAL_SIGMA,
  withOffer,
  type Tie,
  type TieDraft,
} from './ties'

const OFFERS = graphql(
  `
    query TieOffers {
      currentAdjustment {
        suggestedTies {
          ...TieOffer
        }
      }
    }
  `,
  [TIE_OFFER],
)

function tieOf(draft: TieDraft, label: string): Tie {
  const sigmaMmPerYear = Number(draft.sigma.trim().replace(',', '.') || USUAL_SIGMA)
  if (!Number.isFinite(sigmaMmPerYear)) throw new Error(`A sigma of "${label}" is not a number. Give one such as 0.1.`)
  return { sites: codesOf(draft), sigmaMmPerYear }
}

export const velocityTies: Control<Tie[], TieDraft[]> = {
  draftOf: (ties) => ties.map(draftOfTie),
  inputOf: (drafts, label) => drafts.filter((draft) => codesOf(draft).length > 0).map((draft) => tieOf(draft, label)),
  show: (ties) =>
    ties.map(({ sites, sigmaMmPerYear }) => `${sites.join(', ')} (±${sigmaMmPerYear} mm/yr)`).join('; ') || 'None',
  render: (props) => <TiesEditor {...props} />,
}

function TiesEditor({ label, draft: ties, onChange }: InputProps<TieDraft[]>) {
  const suggested = useQuery(OFFERS, {}).data?.currentAdjustment?.suggestedTies ?? []
  const offers = suggested.filter((offer) => !ties.some((tie) => holds(tie, offer)))
  const edit = (i: number, changes: Partial<TieDraft>): void => onChange(ties.with(i, { ...ties[i]!, ...changes }))
  return (
    <div className="ties" role="group" aria-label={label}>
      {ties.map(({ sites, sigma }, i) => (
        <div key={i} className="tie">
          <Field label={`Sites of tie ${i + 1}`}>
            {(props) => (
              <input
                {...props}
                value={sites}
                placeholder="Two or more codes"
                onChange={({ target }) => edit(i, { sites: target.value })}
              />
            )}
          </Field>
          <Field label="Sigma (mm/yr)">
            {(props) => (
              <input
                {...props}
                value={sigma}
                placeholder={USUAL_SIGMA}
                onChange={({ target }) => edit(i, { sigma: target.value })}
              />
            )}
          </Field>
          <button aria-label={`Remove tie ${i + 1}`} onClick={() => onChange(ties.toSpliced(i, 1))}>
            Remove
          </button>
        </div>
      ))}
      <div className="buttons">
        <button onClick={() => onChange([...ties, { sites: '', sigma: USUAL_SIGMA }])}>Add a tie</button>
      </div>
      {offers.map((offer) => (
        <Notice key={offer.sites.join()}>
          <span>{describeOffer(offer)}</span>
          <button aria-label={`Tie ${listed(offer.sites)}`} onClick={() => onChange(withOffer(ties, offer))}>
            Tie them
          </button>
        </Notice>
      ))}
    </div>
  )
}
