/** The plate motion model of ITRF2020 (Altamimi et al. 2023), and Eurasia in that of ITRF2014 (Altamimi et al. 2017). */
import type { Vector3 } from './vector.js'

interface Plate {
  title: string
  /** The frame in which the plate moves so. */
  frame: 'ITRF2020' | 'ITRF2014'
  /** ω in mas/yr. */
  rotation: Vector3
  /** The origin rate bias in m/yr. */
  bias: Vector3
  /** A pattern of its names and its four-letter code. */
  spelling: string
}

const ofItrf2020 = (title: string, rotation: Vector3, spelling: string): Plate => ({
  title,
  frame: 'ITRF2020',
  rotation,
  bias: [0.00037, 0.00035, 0.00074],
  spelling,
})

export const PLATES = {
  EURASIA: ofItrf2020('Eurasia', [-0.085, -0.519, 0.753], 'eurasian?|eura|eu'),
  EURASIA_ITRF2014: {
    title: 'Eurasia',
    frame: 'ITRF2014',
    rotation: [-0.085, -0.531, 0.77],
    bias: [0, 0, 0],
    spelling: 'eurasian?|eura|eu',
  },
  AMURIAN: ofItrf2020('Amurian', [-0.131, -0.551, 0.837], 'amurian?|amur'),
  ANTARCTICA: ofItrf2020('Antarctica', [-0.269, -0.312, 0.678], 'antarctica?|anta'),
  ARABIA: ofItrf2020('Arabia', [1.129, -0.146, 1.438], 'arabian?|arab'),
  AUSTRALIA: ofItrf2020('Australia', [1.487, 1.175, 1.223], 'australian?|aust'),
  CARIBBEAN: ofItrf2020('Caribbean', [0.207, -1.422, 0.726], 'caribbean|carb'),
  INDIA: ofItrf2020('India', [1.137, 0.013, 1.444], 'indian?|indi'),
  NAZCA: ofItrf2020('Nazca', [-0.327, -1.561, 1.605], 'nazca|nazc'),
  NORTH_AMERICA: ofItrf2020('North America', [0.045, -0.666, -0.098], 'north ?american?|noam'),
  NUBIA: ofItrf2020('Nubia', [0.09, -0.585, 0.717], 'nubian?|nubi'),
  PACIFIC: ofItrf2020('Pacific', [-0.404, 1.021, -2.154], 'pacific|pcfc'),
  SOMALIA: ofItrf2020('Somalia', [-0.081, -0.719, 0.864], 'somalian?|somali|soma'),
  SOUTH_AMERICA: ofItrf2020('South America', [-0.261, -0.282, -0.157], 'south ?american?|soam'),
} satisfies Record<string, Plate>

export type PlateName = keyof typeof PLATES

export const isPlate = (name: string): name is PlateName => name in PLATES

export const PLATE_SPELLINGS = Object.entries(PLATES).map(
  ([name, { spelling }]) => [name as PlateName, spelling] as const,
)
