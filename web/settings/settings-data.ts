import { graphql, type ResultOf } from '../client/graphql'

export const SETTINGS = graphql(`
  query Settings {
    savedSettings {
      name
      isDefault
      adjustAfterImport
      settings {
        referenceEpoch
        frame
        sites
        excludeSites
        seasonal {
          periodsDays
          inCampaigns
          correctEpochSites
        }
        screening
        varianceComponents
        noise
        detectJumps
        centringErrorMm {
          horizontal
          vertical
        }
        overrides {
          site
          epoch
          verdict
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
          }
        }
      }
    }
    referenceFrames {
      id
      name
      frame
    }
  }
`)

export const SAVE = graphql(`
  mutation SaveSettings($name: String, $settings: SettingsInput, $makeDefault: Boolean, $adjustAfterImport: Boolean) {
    saveSettings(name: $name, settings: $settings, makeDefault: $makeDefault, adjustAfterImport: $adjustAfterImport) {
      name
    }
  }
`)

export type Data = ResultOf<typeof SETTINGS>
export type Saved = Data['savedSettings'][number]
