/** The arguments that choose when positions and velocities hold, and what they are relative to. */
import type { ArgBuilder } from '@pothos/core'
import {
  changeOfFrame,
  labelRelativeTo,
  positionState,
  segmentState,
  sitesNamed,
  VelocityField,
  type Epoch,
  type FrameName,
  type PlateName,
  type Segment,
  type TermChoice,
  type VelocityState,
} from '../../../solver/internal.js'
import type { Estimate, Results } from '../../catalogue/results.js'
import { fieldSourceOf } from '../../export/stored-field.js'
import type { SchemaTypes } from '../builder.js'
import type { Context } from '../context.js'
import { costOfPairs, costOfPole, costOfPosition, costOfVelocity } from '../limits/prices.js'
import { Frame, TerrestrialFrame } from './frames.js'

type Arg = ArgBuilder<PothosSchemaTypes.ExtendDefaultTypes<SchemaTypes>>

export const epochArg = (arg: Arg) =>
  arg({ type: 'DateTime', description: "When it holds. Default: the adjustment's reference epoch." })

export const frameArgs = (arg: Arg) => ({
  frame: arg({
    type: Frame,
    defaultValue: 'ADJUSTMENT',
    description: "Any but the adjustment's own needs to know which that is.",
  }),
  assume: arg({
    type: TerrestrialFrame,
    description: 'The frame to take the adjustment to be in, if its settings name no known one.',
  }),
})

export const viewArgs = (arg: Arg) => ({
  ...frameArgs(arg),
  relativeTo: arg.string({
    description:
      "A site's code. Its east, north and up velocities in `frame` are subtracted, and positions become baselines from it.",
  }),
})

export interface ViewArgs {
  epoch?: Date | null
  frame?: FrameName | PlateName | 'ADJUSTMENT' | null
  assume?: FrameName | null
  relativeTo?: string | null
  poleSites?: string[] | null
}

export const epochOf = ({ summary }: Results, epoch: Date | null | undefined): Epoch =>
  epoch?.getTime() ?? Date.parse(summary.referenceEpoch)

const frameOf = ({ frame }: ViewArgs) => (frame === 'ADJUSTMENT' ? undefined : (frame ?? undefined))

export function fieldOf(
  results: Results,
  args: ViewArgs,
  context: Context,
  epoch = epochOf(results, args.epoch),
): Promise<VelocityField> {
  context.spend(costOfPole(results, args.poleSites))
  return VelocityField.of(fieldSourceOf(results, context.load.covarianceRows), {
    epoch,
    frame: frameOf(args),
    assume: args.assume ?? undefined,
    relativeTo: args.relativeTo ?? undefined,
    poleSites: args.poleSites ?? undefined,
  })
}

/** A field with its label, which for a block takes a pass over its sites. */
export interface FieldView {
  field: VelocityField
  label: string
  args: ViewArgs
}

export async function velocityIn(
  view: FieldView,
  estimate: Estimate,
  context: Context,
): Promise<(VelocityState & { frame: string }) | null> {
  context.spend(costOfVelocity(estimate) + costOfPairs(estimate, view.args.poleSites?.length ?? 0))
  // Against a block, each velocity takes a pass over its sites.
  if (view.args.poleSites) await context.pacer.turn()
  const state = await view.field.velocityOf(estimate)
  return state && { ...state, frame: view.label }
}

export async function velocityAt(estimate: Estimate, args: ViewArgs, context: Context, epoch?: Epoch) {
  const field = await fieldOf(estimate.results, args, context, epoch)
  return velocityIn({ field, label: field.label, args }, estimate, context)
}

function frameChangeOf({ summary }: Results, args: ViewArgs) {
  const { change, label } = changeOfFrame(summary.frame, frameOf(args), args.assume ?? undefined)
  return { change, label, referenceEpoch: Date.parse(summary.referenceEpoch) }
}

async function withRows(site: Estimate, context: Context) {
  context.spend(costOfPosition(site))
  return { site, rows: await context.load.covarianceRows(site) }
}

export async function positionIn(
  estimate: Estimate,
  epoch: Epoch,
  terms: TermChoice,
  args: ViewArgs,
  context: Context,
) {
  const { change, label, referenceEpoch } = frameChangeOf(estimate.results, args)
  const [base] = args.relativeTo ? sitesNamed(estimate.results.estimates, [args.relativeTo]) : []
  const origin = base && (await withRows(base, context))
  const state = positionState(await withRows(estimate, context), origin, { epoch, terms, referenceEpoch, change })
  const frame = base ? labelRelativeTo(label, base.code) : label
  return state && { ...state, epoch, frame, isBaseline: base !== undefined }
}

export async function segmentPositionIn(estimate: Estimate, segment: Segment, args: ViewArgs, context: Context) {
  const { label, ...query } = frameChangeOf(estimate.results, args)
  const state = segmentState(await withRows(estimate, context), segment, query)
  return { ...state, epoch: Date.parse(estimate.epoch), frame: label, isBaseline: false }
}
