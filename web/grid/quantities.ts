/** What the cells of a grid can be coloured by. */
import type { GridNode } from './grid-data'

export interface Quantity {
  label: string
  unit: string
  /** Whether it takes both signs. */
  isSigned: boolean
  /** Undefined where it is masked. */
  at: (node: GridNode) => number | undefined
}

const velocity = (label: string, isSigned: boolean, at: Quantity['at']): Quantity => ({
  label,
  unit: 'mm/yr',
  isSigned,
  at,
})
const strain = (label: string, isSigned: boolean, at: Quantity['at']): Quantity => ({
  label,
  unit: 'nanostrain/yr',
  isSigned,
  at,
})

export const QUANTITIES = {
  up: velocity('Vertical rate', true, ({ vertical }) => vertical?.up),
  upSigma: velocity('1σ of the vertical rate', false, ({ vertical }) => vertical?.upSigma),
  speed: velocity('Horizontal speed', false, ({ horizontal: h }) => (h ? Math.hypot(h.east, h.north) : undefined)),
  horizontalSigma: velocity('Horizontal 1σ', false, ({ horizontal: h }) =>
    h ? Math.hypot(h.eastSigma, h.northSigma) : undefined,
  ),
  dilatation: strain('Dilatation', true, (node) => node.strain?.dilatation),
  dilatationSigma: strain('1σ of dilatation', false, (node) => node.strain?.dilatationSigma),
  shear: strain('Shear', false, (node) => node.strain?.shear),
  shearSigma: strain('1σ of shear', false, (node) => node.strain?.shearSigma),
}

export type QuantityName = keyof typeof QUANTITIES
