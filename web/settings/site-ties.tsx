/** On a site's page: the velocity tie that it has, or the one that is offered for it. */
import Link from 'next/link'
import { useState } from 'react'
import { graphql } from '../client/graphql'
import { useQuery } from '../client/request'
import { useAction } from '../ui/action'
import { Notice } from '../ui/states'
import { saveOne } from './mutations'
import { SETTINGS } from './settings-data'
import { describeOffer, draftOfTie, holds, listed, TIE_OFFER, withOffer, type Offer, type TieDraft } from './ties'

const SITE_TIES = graphql(
  `
    query SiteTies($code: String!, $adjustment: ID) {
      site(code: $code) {
        estimate(adjustment: $adjustment) {
          velocityFromTie
          tiedTo
          suggestedTie {
            ...TieOffer
          }
        }
      }
    }
  `,
  [TIE_OFFER],
)

export function SiteTies({ code, adjustment }: { code: string; adjustment: string | null }) {
  const estimate = useQuery(SITE_TIES, { code, adjustment }).data?.site?.estimate
  if (!estimate) return null
  const { velocityFromTie, tiedTo, suggestedTie } = estimate
  return (
    <>
      {tiedTo.length > 0 && (
        <Notice>
          <span>
            {velocityFromTie
              ? `${code} has its velocity only through a tie to ${listed(tiedTo)}. Its own data span too short a time. `
              : `The velocity of ${code} is tied to ${listed(tiedTo)}. `}
            <Link href="/settings/">Change the tie in the settings</Link>
          </span>
        </Notice>
      )}
      {suggestedTie && <TieOffer offer={suggestedTie} />}
    </>
  )
}

/** The tie goes into the default settings, which are those that Re-adjust takes. */
function TieOffer({ offer }: { offer: Offer }) {
  const { run, busy, failure } = useAction()
  const [earlier, setEarlier] = useState<TieDraft[] | null>(null)
  const saved = useQuery(SETTINGS, {}).data?.savedSettings.find(({ isDefault }) => isDefault)
  if (!saved) return null
  const ties = saved.settings.velocityTies.map(draftOfTie)
  const setTies = (drafts: TieDraft[]): void => run(() => saveOne(saved, 'velocityTies', drafts))

  function accept(): void {
    setEarlier(ties)
    setTies(withOffer(ties, offer))
  }

  return (
    <Notice>
      {ties.some((tie) => holds(tie, offer)) ? (
        <>
          <span>The default settings tie {listed(offer.sites)}, from the next adjustment on.</span>
          <button
            aria-label="Undo the tie"
            disabled={busy}
            onClick={() => setTies(earlier ?? ties.filter((tie) => !holds(tie, offer)))}
          >
            Undo
          </button>
        </>
      ) : (
        <>
          <span>{describeOffer(offer)} Tie them only if they stand on the same ground.</span>
          <button disabled={busy} onClick={accept}>
            Tie their velocities
          </button>
        </>
      )}
      {failure}
    </Notice>
  )
}
