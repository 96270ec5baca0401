/** Velocity ties as the form holds them, and the offers of an adjustment. */
import { graphql, type ResultOf } from '../client/graphql'
import { fixed } from '../ui/format'
import { wordsIn } from './controls'
import type { Settings } from './settings-data'

export const TIE_OFFER = graphql(`
  fragment TieOffer on SuggestedTie @_unmask {
    sites
    distance
    withoutVelocity
  }
`)

export type Offer = ResultOf<typeof TIE_OFFER>
export type Tie = Settings['velocityTies'][number]

export interface TieDraft {
  sites: string
  sigma: string
}

/** The solver's default, in mm/yr. */
export const USUAL_SIGMA = '0.1'

export const draftOfTie = ({ sites, sigmaMmPerYear }: Tie): TieDraft => ({
  sites: sites.join(' '),
  sigma: String(sigmaMmPerYear),
})

export const codesOf = ({ sites }: TieDraft): string[] => wordsIn(sites.toUpperCase())

export const holds = (tie: TieDraft, { sites }: Offer): boolean => sites.every((code) => codesOf(tie).includes(code))

/** A tie among some of the offer's sites gives way, since it would count their difference twice. */
export function withOffer(ties: TieDraft[], { sites }: Offer): TieDraft[] {
  const isWithin = (tie: TieDraft): boolean => codesOf(tie).every((code) => sites.includes(code))
  const sigma = ties.find((tie) => isWithin(tie) && codesOf(tie).length > 1)?.sigma ?? USUAL_SIGMA
  return [...ties.filter((tie) => !isWithin(tie)), { sites: sites.join(' '), sigma }]
}

export const listed = (codes: string[]): string => new Intl.ListFormat('en-GB').format(codes)

export function describeOffer({ sites, distance, withoutVelocity }: Offer): string {
  const apart = `${listed(sites)} are ${sites.length > 2 ? 'up to ' : ''}${fixed(distance, distance < 10 ? 1 : 0)} m apart.`
  return withoutVelocity.length > 0 ? `${apart} A tie would give ${listed(withoutVelocity)} a velocity.` : apart
}
