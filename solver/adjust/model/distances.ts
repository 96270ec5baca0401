/** How far apart two observed positions may be, and still be those of one monument. */

/** By an unknown cause. */
export const MOVE_M = 3
/** Under a new DOMES number or point code. */
export const RELABELLED_MOVE_M = 0.1
/** Across a declared event. */
export const EVENT_MOVE_M = 100
/** The fastest plates reach this. */
const PLATE_M_PER_YEAR = 0.25

/** Whether two positions, some years apart, can be one site that no event has moved. */
export const couldBeOneSite = (metres: number, years: number): boolean =>
  metres < MOVE_M + PLATE_M_PER_YEAR * Math.abs(years)

/** Whether two positions, some years apart, are near enough for a new label to mean the old monument. */
export const couldBeRelabelled = (metres: number, years: number): boolean =>
  metres <= RELABELLED_MOVE_M * (1 + Math.abs(years))
