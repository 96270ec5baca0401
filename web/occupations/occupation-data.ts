import { graphql, type ResultOf, type VariablesOf } from '../client/graphql'
import { request } from '../client/request'
import { day } from '../ui/format'

export const OCCUPATION = graphql(`
  fragment OccupationFields on Occupation @_unmask {
    site
    firstEpoch
    lastEpoch
    days
    rejectedDays
    residual {
      east
      north
      up
    }
    repeatability {
      east
      north
      up
    }
    heightDoubt {
      error
      errorSigma
      status
    }
    overrideOutcome {
      outcome
      override {
        epoch
        correctionMm {
          east
          north
          up
        }
        reject
        keep
      }
    }
  }
`)

const OVERRIDE = graphql(`
  mutation OverrideOccupation(
    $site: String!
    $epoch: DateTime!
    $correctionMm: OccupationCorrectionInput
    $reject: [LocalAxis!]
    $keep: Boolean
  ) {
    overrideOccupation(site: $site, epoch: $epoch, correctionMm: $correctionMm, reject: $reject, keep: $keep) {
      epoch
    }
  }
`)

export type Occupation = ResultOf<typeof OCCUPATION>
export type Word = NonNullable<Occupation['overrideOutcome']>
export type Axis = Word['override']['reject'][number]
export type WordChanges = Omit<VariablesOf<typeof OVERRIDE>, 'site' | 'epoch'>

/** What is left out stays as it was. */
export const changeWord = (site: string, epoch: string, changes: WordChanges): Promise<unknown> =>
  request(OVERRIDE, { site, epoch, ...changes })

export const nameOf = ({ site, firstEpoch }: Pick<Occupation, 'site' | 'firstEpoch'>): string =>
  `${site} on ${day(firstEpoch)}`
