import { deformationOf, type Deformation } from '../../solver/internal.js'

export const computeDeformation = (input: Parameters<typeof deformationOf>): Deformation => deformationOf(...input)
