import { isDeepStrictEqual } from 'node:util'

export interface SettingDifference {
  /** Its path, such as `datum.sites`. */
  key: string
  /** Undefined where the setting is left to its default. */
  before: unknown
  after: unknown
}

const isGroup = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value)

/** Groups are compared key by key, and lists as a whole. */
export function settingDifferences(before: unknown, after: unknown, path: string[] = []): SettingDifference[] {
  if (!isGroup(before) || !isGroup(after))
    return isDeepStrictEqual(before, after) ? [] : [{ key: path.join('.'), before, after }]
  return Object.keys({ ...before, ...after }).flatMap((key) =>
    settingDifferences(before[key], after[key], [...path, key]),
  )
}
