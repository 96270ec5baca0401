/**
 * Settings that no data could make sense of, and that would fail only after a long run. These rules are not in the
 * schema, because settings that are stored already must stay readable.
 */
import { profileOf } from '../analysis/profile.js'
import type { FullSettings } from '../domain/settings.js'
import { faultsOf, type Fault } from '../support/errors.js'
import type { Locator } from '../support/validation.js'

/** Each period adds six unknowns to a station. The harmonics of the solar and the draconitic year are far fewer. */
const MOST_PERIODS = 50
/** Each is stored with the result, and may hold every site. */
const MOST_PROFILES = 200

type Checked = Pick<FullSettings, 'seasonal' | 'deformation'>

export function settingsFaults({ seasonal, deformation }: Checked, locate: Locator = () => ({})): Fault[] {
  function tooMany(path: string[], count: number, things: string, most: number): Fault[] {
    if (count <= most) return []
    return [{ ...locate(path), cause: `"${path.join('.')}" has ${count} ${things}`, remedy: `Give at most ${most}` }]
  }
  const withoutLength = deformation.profiles.slice(0, MOST_PROFILES).flatMap((line, i) => {
    try {
      profileOf(line, [])
      return []
    } catch (error) {
      return faultsOf(error).map(({ cause }) => ({
        ...locate(['deformation', 'profiles', i]),
        cause: `${cause} (number ${i + 1} of "deformation.profiles")`,
        remedy: 'Remove that profile, or move one of its ends',
      }))
    }
  })
  return [
    ...tooMany(['seasonal', 'periodsDays'], seasonal.periodsDays.length, 'periods', MOST_PERIODS),
    ...tooMany(['deformation', 'profiles'], deformation.profiles.length, 'profiles', MOST_PROFILES),
    ...withoutLength,
  ]
}
