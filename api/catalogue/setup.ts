import type { FullSettings } from '../../solver/internal.js'

/** What an adjustment runs with. */
export interface Setup {
  values: FullSettings
  referenceId: number | null
}

/** Whether the settings take a site into the adjustment. */
export const isSelected = ({ sites, excludeSites }: FullSettings, code: string): boolean =>
  (sites?.includes(code) ?? true) && !excludeSites.includes(code)
