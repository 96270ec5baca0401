/** The server's messages name keys of the project file. In the browser they name the controls that stand for those. */
import { SETTING_LIST } from './setting-list'

/** Keys and values that have no entry of their own in the list of settings. */
const OTHER_LABELS = new Map([
  ['helmert', 'Transformation'],
  ['rename', 'New site codes'],
  ['positions', 'Site of a series of offsets'],
  ['seasonal', 'Seasonal terms'],
  ['minimum-constraints', 'Minimum constraints'],
  ['reference-velocities', 'Reference velocities'],
  ['none', 'None'],
])

/** What a label alone would not put right. */
const PHRASES: [RegExp, string][] = [
  [/the datum's "(\w+)"/g, '"datum.$1"'],
  [/ under "\w+"| in the datum(?=\.|$)/g, ''],
  [/"helmert" to ""/g, '"helmert" to "none"'],
  [/with "rename": \{[^}]*\} in its input/g, 'under "New site codes", when you import it'],
  [/: "positions": \{[^}]*\} in the project's input, or --position \S+ on import/g, ', under "positions"'],
  [/Check "inputs", /g, 'Check the solutions under Campaigns, '],
  [/leave the key out/g, 'leave it empty'],
  [/("\w+") to true/g, '$1 on'],
]

/** The label of a path such as `seasonal.periodsDays[2]`, or of its last name alone. */
export function labelOf(path: string): string | undefined {
  const key = path.replace(/\[\d+\]/g, '')
  const setting =
    SETTING_LIST.find((entry) => `${key}.`.startsWith(`${entry.key}.`)) ??
    SETTING_LIST.find((entry) => entry.key.endsWith(`.${key}`))
  return setting?.label ?? OTHER_LABELS.get(key)
}

export function inAppWords(message: string): string {
  const rephrased = PHRASES.reduce((text, [pattern, phrase]) => text.replace(pattern, phrase), message)
  return rephrased.replace(/"([\w.[\]-]+)"/g, (_, path: string) => `"${labelOf(path) ?? path}"`)
}

/** For `catch`. */
export function rethrowInAppWords(error: unknown): never {
  throw new Error(inAppWords((error as Error).message), { cause: error })
}

/** One way in which the inputs of two adjustments differ. */
export function describeChange({ description, settingKeys }: { description: string; settingKeys: string[] }): string {
  const labels = new Set(settingKeys.map((key) => labelOf(key) ?? key))
  return labels.size === 0 ? description : `Settings changed: ${[...labels].join('; ')}`
}
