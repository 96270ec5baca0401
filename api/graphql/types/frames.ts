/** The frames that arguments can name. */
import { FRAME_NAMES, PLATE_LABELS, type FrameName, type PlateName } from '../../../solver/internal.js'
import { enumOf } from '../builder.js'

const FRAMES = Object.fromEntries(FRAME_NAMES.map((name) => [name, `${name}.`])) as Record<FrameName, string>

const describePlate = (name: PlateName): string =>
  name === 'EURASIA_ITRF2014'
    ? `${PLATE_LABELS[name]}. Positions are those of ITRF2014 at the reference epoch.`
    : `${PLATE_LABELS[name]}, with its origin rate bias in the horizontal. Positions are those of ITRF2020 at the reference epoch.`

const PLATE_NAMES = Object.keys(PLATE_LABELS) as PlateName[]
const PLATES = Object.fromEntries(PLATE_NAMES.map((name) => [name, describePlate(name)])) as Record<PlateName, string>

export const TerrestrialFrame = enumOf(
  'TerrestrialFrame',
  'An ITRF or an ETRF. An IGS realisation shares the datum of its ITRF.',
  FRAMES,
)

export const Frame = enumOf<FrameName | PlateName | 'ADJUSTMENT'>(
  'Frame',
  'What positions and velocities can be given in.',
  {
    ADJUSTMENT: "The adjustment's own frame.",
    ...FRAMES,
    ...PLATES,
  },
)
