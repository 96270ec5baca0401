import {
  keys,
  positionOf,
  profileOf,
  profileShape,
  siteCode,
  toGeodetic,
  validate,
  WITHOUT_SEASONS,
  type Epoch,
} from '../../../solver/internal.js'
import type { Estimate, Results } from '../../catalogue/results.js'
import { findSites } from '../../catalogue/sites.js'
import { builder } from '../builder.js'
import type { Context } from '../context.js'
import { costOfSegments, PRICES } from '../limits/prices.js'
import { AdjustmentRef, EstimateRef, SiteRef } from '../refs.js'
import { deformationOfSites, EulerPole, Profile, ProfileLineInput, Strain } from './deformation.js'
import { Position, Velocity } from './quantities.js'
import { ADJUSTMENT_ARG, BoundingBox, SiteKind } from './site.js'
import { epochArg, fieldOf, positionIn, velocityIn, viewArgs, type FieldView } from './view.js'

interface Vector extends FieldView {
  estimate: Estimate
}

/** A site without a velocity can be given only at its own epoch. */
const epochOf = ({ estimate, field }: Vector): Epoch => (estimate.velocity ? field.epoch : Date.parse(estimate.epoch))

function placeOf(vector: Vector, context: Context) {
  const { estimate } = vector
  context.spend(costOfSegments(estimate))
  const referenceEpoch = Date.parse(estimate.results.summary.referenceEpoch)
  const query = { epoch: epochOf(vector), terms: WITHOUT_SEASONS, referenceEpoch, change: undefined }
  return toGeodetic(positionOf(estimate, query)!)
}

const FieldVector = builder.objectRef<Vector>('FieldVector').implement({
  description: 'One site of a velocity field.',
  fields: (t) => ({
    code: t.string({ description: "The site's code.", resolve: ({ estimate }) => estimate.code }),
    latitude: t.float({
      description: "In degrees, in the adjustment's frame.",
      resolve: (vector, _, context) => placeOf(vector, context).latitude,
    }),
    longitude: t.float({
      description: "In degrees, in the adjustment's frame.",
      resolve: (vector, _, context) => placeOf(vector, context).longitude,
    }),
    position: t.field({
      type: Position,
      nullable: true,
      description:
        "At the field's epoch and in its frame, with events and without seasonal terms. A site without a velocity is given at its own epoch.",
      resolve: (vector, _, context) =>
        positionIn(vector.estimate, epochOf(vector), WITHOUT_SEASONS, vector.args, context),
    }),
    velocity: t.field({
      type: Velocity,
      nullable: true,
      description: "At the field's epoch and in its frame. Null for a site that has none.",
      resolve: (vector, _, context) => velocityIn(vector, vector.estimate, context),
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
  .objectRef<FieldView & { results: Results; estimates: Estimate[] }>('VelocityField')
  .implement({
    description: "All sites' velocities at one epoch and in one frame.",
    fields: (t) => ({
      adjustment: t.field({
        type: AdjustmentRef,
        description: 'The adjustment that it comes from.',
        resolve: ({ results }, _, context) => context.adjustmentOf(results),
      }),
      epoch: t.field({ type: 'DateTime', description: 'When it holds.', resolve: ({ field }) => field.epoch }),
      frame: t.string({ description: 'What it is relative to, in words.', resolve: ({ label }) => label }),
      baseFrame: t.string({
        description: 'The frame in words, without the site or block that is held fixed.',
        resolve: ({ field }) => field.frame,
      }),
      frameIsAssumed: t.boolean({
        description: 'Whether it rests on the argument `assume`.',
        resolve: ({ field }) => field.assumed,
      }),
      eulerPole: t.field({
        type: EulerPole,
        nullable: true,
        description: 'Of `poleSites`, in `frame`. Null without them.',
        resolve: ({ field }) => field.pole,
      }),
      strain: t.field({
        type: [Strain],
        description: 'In the Delaunay triangles of its sites, without those that have an angle under 10°.',
        resolve: async ({ results, estimates, field }, _, context) =>
          (await deformationOfSites(results, estimates, field.epoch, context)).strain,
      }),
      profile: t.field({
        type: Profile,
        description: 'Its velocities along a line.',
        args: { line: t.arg({ type: ProfileLineInput, required: true, description: 'Where it runs.' }) },
        async resolve(view, { line }, context) {
          const checked = validate(keys(profileShape), { ...line, halfWidthKm: line.halfWidthKm ?? undefined })
          const moving = []
          for (const estimate of view.estimates) {
            const state = await velocityIn(view, estimate, context)
            if (state) moving.push({ code: estimate.code, position: estimate.position, state })
          }
          return profileOf(checked, moving)
        },
      }),
      vectors: t.field({
        type: [FieldVector],
        description: 'By code.',
        resolve: ({ field, label, args, estimates }) => estimates.map((estimate) => ({ estimate, field, label, args })),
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
      epoch: epochArg(t.arg),
      ...viewArgs(t.arg),
      poleSites: t.arg.stringList({
        description: "The sites whose rigid rotation is subtracted. The sigmas then hold the pole's too.",
      }),
      sites: t.arg.stringList({ description: 'Only sites with these codes.' }),
      kind: t.arg({ type: SiteKind, description: 'Only sites of this kind.' }),
      box: t.arg({ type: BoundingBox, description: 'Only sites within this area.' }),
    },
    async resolve(_, { adjustment, sites, kind, box, ...args }, context) {
      const results = await context.results(adjustment)
      if (!results) return null
      context.spend((box ? PRICES.row : PRICES.scannedItem) * results.estimates.size)
      const inBox = box && new Set((await findSites(context.catalogue, { box })).map(({ code }) => code))
      const named = sites && new Set(sites.map(siteCode))
      const estimates = [...results.estimates.values()].filter(
        (site) =>
          (!kind || site.kind === kind.toLowerCase()) &&
          (!inBox || inBox.has(site.code)) &&
          (!named || named.has(site.code)),
      )
      const field = await fieldOf(results, args, context)
      return { results, field, label: field.label, args, estimates }
    },
  }),
)
