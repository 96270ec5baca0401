/** The four stations of the paper's figures 1 to 4, retold with invented dates, sizes and equipment. */
import type { ModelledEvent, Vector3 } from '../../solver/internal.js'
import type { EquipmentChanges } from '../catalogue/equipment.js'

const at = (date: string): number => Date.parse(`${date}T00:00:00Z`)

/** Sizes are east, north and up in mm. */
export const STORY_EVENTS: { event: ModelledEvent; mm: Vector3; declared?: boolean }[] = [
  { event: { site: 'BOR1', kind: 'step', epoch: at('1999-06-06'), cause: 'Antenna replaced' }, mm: [-4, 6, -9] },
  {
    event: { site: 'MOPI', kind: 'pulse', epoch: at('1997-09-07'), end: at('1998-05-10'), cause: 'Radome taken off' },
    mm: [3, -2, 28],
  },
  { event: { site: 'MOPI', kind: 'step', epoch: at('1999-03-07'), cause: 'New radome fixed' }, mm: [-2, 3, -19] },
  {
    event: { site: 'LAMA', kind: 'ramp', epoch: at('1999-09-05'), end: at('2000-10-08'), cause: 'Antenna failing' },
    mm: [-14, 22, 12],
  },
  {
    event: { site: 'LAMA', kind: 'step', epoch: at('2000-10-08'), cause: 'Failed antenna replaced' },
    mm: [13, -21, -14],
  },
  // Not in the paper. The adjustment finds it, and the user can confirm it.
  { event: { site: 'OROS', kind: 'step', epoch: at('2001-04-08') }, mm: [7, -5, 9], declared: false },
]

/** A change that moved nothing, for the user to dismiss. */
export const PROPOSAL = {
  site: 'GRAZ',
  epoch: new Date(at('2002-05-12')),
  cause: 'Receiver replaced',
  state: 'PROPOSED',
} as const

/** The annual cosine, at its maximum around New Year, in mm. */
export const STORY_SEASONS: Record<string, Vector3> = { HFLK: [1.5, -9, -5], BOR1: [0.3, 0.5, -5] }

/** In mm/yr. */
export const STORY_SUBSIDENCE: Record<string, number> = { BOR1: -1.6 }

/** Snow on the radome spoils the height in some winter weeks. Nothing declares it. */
export const SNOW = { site: 'MOPI', months: [11, 0, 1], share: 0.2, upMm: [-40, -15] } as const

const antenna = (radome: string, from: string, to?: string): EquipmentChanges => ({
  kind: 'ANTENNA',
  model: 'SIMULATED CHOKE RING',
  radome,
  eccentricity: [0, 0, 0.05],
  installedAt: new Date(at(from)),
  removedAt: to === undefined ? null : new Date(at(to)),
})

const receiver = (from: string, to?: string): EquipmentChanges => ({
  ...antenna('', from, to),
  kind: 'RECEIVER',
  model: 'SIMULATED RECEIVER',
  radome: null,
  eccentricity: null,
})

export const STORY_EQUIPMENT: Record<string, EquipmentChanges[]> = {
  BOR1: [receiver('1996-01-07'), antenna('NONE', '1996-01-07', '1999-06-06'), antenna('NONE', '1999-06-06')],
  MOPI: [
    receiver('1996-11-03'),
    antenna('DOME', '1996-11-03', '1997-09-07'),
    antenna('NONE', '1997-09-07', '1998-05-10'),
    antenna('DOME', '1998-05-10', '1999-03-07'),
    antenna('SNOW', '1999-03-07'),
  ],
  LAMA: [receiver('1996-01-07'), antenna('NONE', '1996-01-07', '2000-10-08'), antenna('NONE', '2000-10-08')],
  HFLK: [receiver('1996-01-07'), antenna('DOME', '1996-01-07')],
  GRAZ: [receiver('1996-01-07', '2002-05-12'), receiver('2002-05-12'), antenna('NONE', '1996-01-07')],
}
