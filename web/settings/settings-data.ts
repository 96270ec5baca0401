import { graphql, type ResultOf } from '../client/graphql'

/** Every key, since saving sends all of them back. */
export const ALL_SETTINGS = graphql(`
  fragment AllSettings on Settings @_unmask {
    referenceEpoch
    frame
    credit
    sites
    excludeSites
    seasonal {
      periodsDays
      inCampaigns
      correctEpochSites
    }
    screening
    screenHeights
    occupations {
      site
      epoch
      correctionMm {
        east
        north
        up
      }
      reject
      keep
    }
    varianceComponents
    noise
    assumedNoise {
      flickerMm {
        horizontal
        vertical
      }
      randomWalkMm {
        horizontal
        vertical
      }
    }
    velocityTies {
      sites
      sigmaMmPerYear
    }
    detectJumps
    autoEvents
    centringErrorMm {
      horizontal
      vertical
    }
    overrides {
      site
      epoch
      verdict
      solution
    }
    deformation {
      poleSites
      profiles {
        halfWidthKm
        from {
          latitude
          longitude
        }
        to {
          latitude
          longitude
        }
      }
    }
    datum {
      method
      parameters
      sites
      reference {
        id
        name
      }
    }
  }
`)

export const SETTINGS = graphql(
  `
    query Settings {
      savedSettings(recommendedIfFirst: true) {
        name
        isDefault
        adjustAfterImport
        settings {
          ...AllSettings
        }
      }
      referenceFrames {
        id
        name
        frame
      }
    }
  `,
  [ALL_SETTINGS],
)

export type Data = ResultOf<typeof SETTINGS>
export type Saved = Data['savedSettings'][number]
export type Settings = ResultOf<typeof ALL_SETTINGS>
export type SettingsInput = ReturnType<typeof graphql.scalar<'SettingsInput'>>
