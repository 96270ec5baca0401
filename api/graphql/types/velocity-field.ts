import { keys, profileOf, profileShape, validate } from '../../../solver/internal.js'
import type { Estimate } from '../../catalogue/results.js'
import { findSites } from '../../catalogue/sites.js'
import { builder } from '../builder.js'
import { AdjustmentRef, EstimateRef, SiteRef } from '../refs.js'
import { EulerPole, Profile, ProfileLineInput } from './deformation.js'
import { velocityIn, viewArgs, viewOf, type View } from './frames.js'
import { Velocity } from './quantities.js'
import { ADJUSTMENT_ARG, BoundingBox, SiteKind } from './site.js'

const FieldVector = builder
  .objectRef<{ estimate: Estimate; velocity: ReturnType<typeof velocityIn> }>('FieldVector')
  .implement({
    description: 'One site of a velocity field.',
    fields: (t) => ({
      code: t.string({ description: "The site's code.", resolve: ({ estimate }) => estimate.code }),
      latitude: t.float({ description: 'In degrees.', resolve: ({ estimate }) => estimate.latitude }),
      longitude: t.float({ description: 'In degrees.', resolve: ({ estimate }) => estimate.longitude }),
      velocity: t.expose('velocity', {
        type: Velocity,
        nullable: true,
        description: "In the field's frame. Null for a site that has none.",
      }),
      estimate: t.expose('estimate', { type: EstimateRef, description: 'Its other parameters.' }),
      site: t.field({
        type: SiteRef,
        description: 'Its description.',
        resolve: async ({ estimate }, _, { load }) => (await load.site.load(estimate.code))!,
      }),
    }),
  })

const VelocityField = builder
  .objectRef<{ adjustmentId: number; view: View; estimates: Estimate[] }>('VelocityField')
  .implement({
    description: "All sites' velocities in one frame.",
    fields: (t) => ({
      adjustment: t.field({
        type: AdjustmentRef,
        description: 'The adjustment that it comes from.',
        resolve: (field, _, context) => context.adjustmentOf(field),
      }),
      frame: t.string({ description: 'What it is relative to, in words.', resolve: ({ view }) => view.label }),
      frameIsAssumed: t.boolean({
        description: 'Whether it rests on the argument `assume`.',
        resolve: ({ view }) => view.assumed,
      }),
      eulerPole: t.field({
        type: EulerPole,
        nullable: true,
        description: 'Of `poleSites`, in `frame`. Null without them.',
        resolve: ({ view }) => view.rotation?.pole,
      }),
      profile: t.field({
        type: Profile,
        description: 'Its velocities along a line.',
        args: { line: t.arg({ type: ProfileLineInput, required: true, description: 'Where it runs.' }) },
        resolve({ view, estimates }, { line }, context) {
          context.spend(10 * estimates.length)
          const sites = estimates.flatMap((estimate) => {
            const state = velocityIn(view, estimate)
            return state ? { code: estimate.code, position: estimate.position, state } : []
          })
          return profileOf(validate(keys(profileShape), { ...line, halfWidthKm: line.halfWidthKm ?? undefined }), sites)
        },
      }),
      vectors: t.field({
        type: [FieldVector],
        description: 'By code.',
        resolve: ({ view, estimates }) =>
          estimates.map((estimate) => ({ estimate, velocity: velocityIn(view, estimate) })),
      }),
    }),
  })

builder.queryField('velocityField', (t) =>
  t.field({
    type: VelocityField,
    nullable: true,
    description: 'The whole field at once, without pages. Null where the adjustment has no result, or there is none.',
    args: {
      adjustment: t.arg.id(ADJUSTMENT_ARG),
      ...viewArgs(t.arg),
      poleSites: t.arg.stringList({
        description: "The sites whose rigid rotation is subtracted. The sigmas then hold the pole's too.",
      }),
      kind: t.arg({ type: SiteKind, description: 'Only sites of this kind.' }),
      box: t.arg({ type: BoundingBox, description: 'Only sites within this area.' }),
    },
    async resolve(_, { adjustment, kind, box, ...args }, context) {
      const results = await context.results(adjustment)
      if (!results) return null
      const inBox = box && new Set((await findSites(context.catalogue, { box })).map(({ code }) => code))
      const estimates = [...results.estimates.values()].filter(
        (site) => (!kind || site.kind === kind.toLowerCase()) && (!inBox || inBox.has(site.code)),
      )
      return { adjustmentId: results.adjustmentId, view: await viewOf(results, args, context), estimates }
    },
  }),
)
