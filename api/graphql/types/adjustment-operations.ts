import {
  adjustmentsWithIds,
  cancelAdjustment,
  deleteAdjustment,
  labelAdjustment,
  pageOfAdjustments,
  pinAdjustment,
  requestAdjustment,
  UNFINISHED,
} from '../../catalogue/adjustments.js'
import type { Catalogue } from '../../catalogue/catalogue.js'
import { found, type Adjustment } from '../../catalogue/rows.js'
import { builder, idOf, optionalId, requiredId } from '../builder.js'
import { BY_ID, connectionOf, page, pageArgs } from '../pages.js'
import { AdjustmentRef } from '../refs.js'
import { AdjustmentStatus } from './adjustment.js'
import { SettingsInput, setupFrom } from './setting-fields.js'
import { RECOMMENDED_IF_FIRST } from './settings.js'

const Adjustments = connectionOf(AdjustmentRef)

builder.queryFields((t) => ({
  adjustment: t.field({
    type: AdjustmentRef,
    nullable: true,
    description: 'One adjustment.',
    args: { id: t.arg.id({ required: true, description: 'Its id.' }) },
    resolve: (_, { id }, { load }) => load.adjustment.load(idOf(id)),
  }),
  currentAdjustment: t.field({
    type: AdjustmentRef,
    nullable: true,
    description: 'The pinned adjustment, or else the newest that succeeded.',
    resolve: (_, __, { load }) => load.current(),
  }),
  adjustments: t.field({
    type: Adjustments,
    description: 'Newest first.',
    args: {
      status: t.arg({ type: [AdjustmentStatus], description: 'In any of these states.' }),
      withTrials: t.arg.boolean({ defaultValue: false, description: 'Whether those of `startTrial` are listed too.' }),
      ...pageArgs(t.arg),
    },
    resolve: (_, args, context) =>
      page(context, args, BY_ID, (request) =>
        pageOfAdjustments(
          context.catalogue,
          { statuses: args.status ?? undefined, withTrials: args.withTrials ?? false },
          request,
        ),
      ),
  }),
}))

builder.mutationFields((t) => {
  const id = t.arg.id({ required: true, description: 'Which adjustment.' })
  return {
    startAdjustment: t.field({
      type: AdjustmentRef,
      description: 'Queues an adjustment of the solutions in use and the accepted events, and returns at once.',
      args: {
        label: t.arg.string({ description: 'A few words to know it by.' }),
        settingsName: t.arg.string({ description: 'Saved settings to use instead of the default ones.' }),
        settings: t.arg({ type: SettingsInput, description: 'Settings for this adjustment alone.' }),
        recommendedIfFirst: t.arg.boolean(RECOMMENDED_IF_FIRST),
      },
      resolve: (_, { settings, ...rest }, { catalogue }) =>
        requestAdjustment(catalogue, { ...rest, setup: setupFrom(settings) }),
    }),
    cancelAdjustment: t.field({
      type: AdjustmentRef,
      description: 'Stops an adjustment that is queued or running.',
      args: { id },
      resolve: (_, args, { catalogue }) => cancelAdjustment(catalogue, requiredId(args.id)),
    }),
    pinAdjustment: t.field({
      type: AdjustmentRef,
      description: 'Makes an adjustment the current one until it is unpinned or another is pinned.',
      args: { id, pinned: t.arg.boolean({ defaultValue: true, description: 'False unpins it.' }) },
      resolve: (_, args, { catalogue }) => pinAdjustment(catalogue, requiredId(args.id), args.pinned ?? true),
    }),
    labelAdjustment: t.field({
      type: AdjustmentRef,
      description: 'Gives an adjustment a few words to know it by.',
      args: { id, label: t.arg.string({ description: 'Null or an empty one removes the label.' }) },
      resolve: (_, args, { catalogue }) => labelAdjustment(catalogue, requiredId(args.id), args.label ?? null),
    }),
    deleteAdjustment: t.id({
      description: 'Deletes an adjustment that has ended and is not pinned, with its result. Returns its id.',
      args: { id },
      resolve: (_, args, { catalogue }) => deleteAdjustment(catalogue, requiredId(args.id)).then(() => args.id),
    }),
  }
})

async function* states(
  catalogue: Catalogue,
  wanted: number | undefined,
  changes: AsyncIterable<[number | null]>,
): AsyncGenerator<Adjustment> {
  /** One adjustment, or with null all that are under way. */
  const look = async (id: number | null): Promise<Adjustment[]> => {
    if (id !== null) return adjustmentsWithIds(catalogue, [id])
    return (await pageOfAdjustments(catalogue, { statuses: UNFINISHED, withTrials: true }, { first: 100 })).rows
  }
  async function* ids(): AsyncGenerator<number | null> {
    yield wanted ?? null
    for await (const [id] of changes) if (wanted === undefined || id === wanted || id === null) yield wanted ?? id
  }
  for await (const id of ids()) {
    const adjustments = await look(id)
    yield* adjustments
    if (wanted !== undefined && !adjustments.some(({ status }) => UNFINISHED.includes(status))) return
  }
}

builder.subscriptionField('adjustmentProgress', (t) =>
  t.field({
    type: AdjustmentRef,
    description: 'An adjustment as it stands now, and again whenever it changes, up to five times a second.',
    args: {
      id: t.arg.id({
        description:
          'With an id, the subscription ends when that adjustment does. Without, it follows all and goes on.',
      }),
    },
    async subscribe(_, args, context): Promise<AsyncIterable<Adjustment>> {
      const wanted = optionalId(args.id)
      if (wanted !== undefined) found(await context.load.adjustment.load(wanted), `adjustment ${args.id}`)
      // Listening starts before the first look, so that no change falls between them.
      const stop = new AbortController()
      const source = states(context.catalogue, wanted, context.services.feed.changes(stop.signal))
      const end = (): IteratorReturnResult<undefined> => (stop.abort(), { done: true, value: undefined })
      // A generator that waits for a change would not notice its `return`, so the signal ends the wait.
      const iterator: AsyncIterableIterator<Adjustment> = {
        next: () =>
          source.next().then(
            (step) => (step.done ? end() : step),
            (error: unknown) => {
              if (stop.signal.aborted) return end()
              end()
              throw error
            },
          ),
        return: () => Promise.resolve(end()),
        [Symbol.asyncIterator]: () => iterator,
      }
      return iterator
    },
    resolve: (adjustment) => adjustment,
  }),
)
