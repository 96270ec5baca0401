/** The arguments that choose what positions and velocities are relative to. */
import type { ArgBuilder } from '@pothos/core'
import {
  changeOfFrame,
  fieldPointOf,
  FRAME_NAMES,
  listOf,
  PLATE_LABELS,
  relativeVelocity,
  Rotation,
  siteCode,
  velocityOf,
  type CovarianceRows,
  type FrameChange,
  type FrameName,
  type MovingSite,
  type PlateName,
  type VelocityState,
} from '../../../solver/internal.js'
import type { Estimate, Results } from '../../catalogue/results.js'
import { found, refuse } from '../../catalogue/rows.js'
import { enumOf, type SchemaTypes } from '../builder.js'
import type { Context } from '../context.js'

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

export const viewArgs = (arg: ArgBuilder<PothosSchemaTypes.ExtendDefaultTypes<SchemaTypes>>) => ({
  frame: arg({
    type: Frame,
    defaultValue: 'ADJUSTMENT',
    description: "Any but the adjustment's own needs to know which that is.",
  }),
  assume: arg({
    type: TerrestrialFrame,
    description: 'The frame to take the adjustment to be in, if its settings name no known one.',
  }),
  relativeTo: arg.string({
    description:
      "A site's code. Its east, north and up velocities in `frame` are subtracted, and positions become baselines from it.",
  }),
})

export interface ViewArgs {
  frame?: FrameName | PlateName | 'ADJUSTMENT' | null
  assume?: FrameName | null
  relativeTo?: string | null
  poleSites?: string[] | null
}

export interface View {
  change: FrameChange
  assumed: boolean
  origin: { site: Estimate; rows: CovarianceRows } | undefined
  rotation: Rotation | undefined
  label: string
}

export async function viewOf(
  { summary, estimates }: Results,
  { frame, assume, relativeTo, poleSites }: ViewArgs,
  context: Context,
): Promise<View> {
  const { change, assumed, label } = changeOfFrame(
    summary.frame,
    frame === 'ADJUSTMENT' ? undefined : (frame ?? undefined),
    assume ?? undefined,
  )
  const site = relativeTo
    ? found(estimates.get(siteCode(relativeTo)), `site ${relativeTo} in this adjustment`)
    : undefined
  if (poleSites) {
    if (site) throw refuse('Both a site and a block are held fixed', 'Give either `relativeTo` or `poleSites`')
    const rotation = await rotationOf(estimates, poleSites, change, context)
    return {
      change,
      assumed,
      rotation,
      origin: undefined,
      label: `the rigid block of ${listOf(poleSites.map(siteCode))} (pole in ${label})`,
    }
  }
  return {
    rotation: undefined,
    change,
    assumed,
    origin: site && { site, rows: await context.load.covarianceRows(site) },
    label: site ? label.replace(/(?=, taking)|$/, () => `, relative to ${site.code}`) : label,
  }
}

async function rotationOf(
  estimates: Results['estimates'],
  codes: string[],
  change: FrameChange,
  context: Context,
): Promise<Rotation> {
  context.spend(codes.length ** 2)
  const points = [...new Set(codes.map(siteCode))].map(async (code) => {
    const site = found(estimates.get(code), `site ${code} in this adjustment`)
    if (!isMoving(site)) throw refuse(`${code} has no velocity`, 'Choose other sites for the pole')
    return fieldPointOf(site, velocityOf(site, change).xyz, await context.load.covarianceRows(site))
  })
  const rotation = Rotation.fit(await Promise.all(points))
  if (!rotation) throw refuse('An Euler pole needs two or more sites that lie apart', 'Choose more sites')
  return rotation
}

export const isMoving = (estimate: Estimate): estimate is Estimate & MovingSite => estimate.velocity !== null

export function velocityIn(
  { change, origin, rotation, label }: View,
  estimate: Estimate,
): (VelocityState & { frame: string }) | null {
  if (origin && !isMoving(origin.site))
    throw refuse(`${origin.site.code} has no velocity to subtract`, 'Choose another site')
  if (!isMoving(estimate)) return null
  const state =
    origin && isMoving(origin.site)
      ? relativeVelocity(estimate, estimate.arrays.covariance, origin.site, origin.rows, change)
      : velocityOf(estimate, change)
  const left = rotation?.residualOf(
    estimate.position,
    state.xyz,
    estimate.velocityCovariance,
    estimate.arrays.covariance,
  )
  return { ...(left ?? state), frame: label }
}
