/** What the address says that the velocities are relative to, and when they hold. */
import { epochIn } from '../ui/epoch-choice'
import { choiceIn } from '../ui/url-state'
import type { Frame, View } from './field-data'

export const FAMILIES = {
  plate: [
    'EURASIA',
    'EURASIA_ITRF2014',
    'AMURIAN',
    'ANTARCTICA',
    'ARABIA',
    'AUSTRALIA',
    'CARIBBEAN',
    'INDIA',
    'NAZCA',
    'NORTH_AMERICA',
    'NUBIA',
    'PACIFIC',
    'SOMALIA',
    'SOUTH_AMERICA',
  ],
  ITRF: ['ITRF2020', 'ITRF2014', 'ITRF2008', 'ITRF2005', 'ITRF2000', 'ITRF97', 'ITRF96', 'ITRF94', 'ADJUSTMENT'],
  ETRF: ['ETRF2020', 'ETRF2014', 'ETRF2000'],
} as const satisfies Record<string, readonly Frame[]>

export type Family = keyof typeof FAMILIES

export const familyOf = (frame: Frame): Family =>
  (Object.keys(FAMILIES) as Family[]).find((name) => (FAMILIES[name] as readonly Frame[]).includes(frame))!

export const frameIn = (params: URLSearchParams): Frame =>
  choiceIn<Frame>(params, 'frame', Object.values(FAMILIES).flat())

/** The sites that were picked for a pole. It takes two to make one. */
export const poleSitesIn = (params: URLSearchParams): string[] => params.get('pole')?.split(',').filter(Boolean) ?? []

/** What the field is asked for with. A pole is given in the adjustment's own frame. */
export function viewIn(params: URLSearchParams): Omit<View, 'adjustment'> {
  const epoch = epochIn(params)
  const poleSites = poleSitesIn(params)
  const relativeTo = params.get('fixed') || null
  return poleSites.length > 1 && !relativeTo
    ? { epoch, frame: 'ADJUSTMENT', poleSites }
    : { epoch, frame: frameIn(params), relativeTo }
}
