import {
  compareText,
  frameNamed,
  LocalFrame,
  minus,
  positionOf,
  vector3,
  velocityOf,
  type FrameChange,
  type Vector3,
} from '../../../solver/internal.js'
import { changesBetween } from '../../catalogue/changes.js'
import { setupOf } from '../../catalogue/provenance.js'
import type { Estimate, Results } from '../../catalogue/results.js'
import { found, refuse, type Adjustment } from '../../catalogue/rows.js'
import { builder, idOf } from '../builder.js'
import type { Context } from '../context.js'
import { AdjustmentRef, EstimateRef } from '../refs.js'
import { ChangeType } from './adjustment.js'
import { isMoving } from './frames.js'
import { LocalMm, LocalRate } from './quantities.js'

interface Difference {
  code: string
  before: Estimate | undefined
  after: Estimate | undefined
  velocity: Vector3 | null
  position: Vector3 | null
}

interface Side {
  adjustment: Adjustment
  results: Results
}

function differenceOf(code: string, from: Results, to: Results, change: FrameChange): Difference {
  const before = from.estimates.get(code)
  const after = to.estimates.get(code)
  if (!before || !after) return { code, before, after, velocity: null, position: null }
  const query = { epoch: Date.parse(after.epoch), terms: { velocity: true, seasonal: false, events: true } }
  const was = positionOf(before, { ...query, referenceEpoch: Date.parse(from.summary.referenceEpoch), change })
  const is = positionOf(after, { ...query, referenceEpoch: Date.parse(to.summary.referenceEpoch), change: undefined })
  return {
    ...{ code, before, after },
    velocity:
      isMoving(before) && isMoving(after)
        ? minus(velocityOf(after, undefined).enu, velocityOf(before, change).enu)
        : null,
    position: was && is && new LocalFrame(after.position).toEnu(minus(is, was)),
  }
}

function compare(from: Side, to: Side) {
  const [source, target] = [from, to].map(({ results }) => frameNamed(results.summary.frame))
  const change = source && target ? { from: source, to: target } : undefined
  const codes = new Set([...from.results.estimates.keys(), ...to.results.estimates.keys()])
  const size = ({ velocity }: Difference): number => (velocity ? Math.hypot(velocity[0], velocity[1]) : -1)
  const sites = [...codes].map((code) => differenceOf(code, from.results, to.results, change))
  sites.sort((a, b) => size(b) - size(a) || compareText(a.code, b.code))
  return { from, to, sites, sameFrame: change !== undefined || from.results.summary.frame === to.results.summary.frame }
}

const SiteDifference = builder.objectRef<Difference>('SiteDifference').implement({
  description: 'How one site differs between two adjustments: `to` less `from`.',
  fields: (t) => ({
    code: t.exposeString('code', { description: "The site's code." }),
    from: t.expose('before', { type: EstimateRef, nullable: true, description: 'Null for a site that is new.' }),
    to: t.expose('after', { type: EstimateRef, nullable: true, description: 'Null for a site that is gone.' }),
    velocity: t.expose('velocity', {
      type: LocalRate,
      nullable: true,
      description: 'Null unless it has a velocity in both.',
    }),
    position: t.expose('position', {
      type: LocalMm,
      nullable: true,
      description: 'At its epoch in `to`, with events and without seasonal terms. Null unless both have one then.',
    }),
  }),
})

const Comparison = builder.objectRef<ReturnType<typeof compare>>('Comparison').implement({
  description:
    'The difference between two adjustments. Where both frames are known, `from` is first transformed to that of `to`.',
  fields: (t) => ({
    from: t.field({
      type: AdjustmentRef,
      description: 'The one that is subtracted.',
      resolve: ({ from }) => from.adjustment,
    }),
    to: t.field({ type: AdjustmentRef, description: 'The other.', resolve: ({ to }) => to.adjustment }),
    sameFrame: t.exposeBoolean('sameFrame', {
      description:
        'False where the frames have other names and cannot be transformed. The differences then include that of the frames.',
    }),
    changes: t.field({
      type: [ChangeType],
      description: 'How their inputs differ.',
      async resolve({ from, to }, _, { load }) {
        const taken = async ({ adjustment }: Side) => ({
          ...found(await load.inputs(adjustment), 'such adjustment any more'),
          ...setupOf(adjustment),
        })
        return changesBetween(await taken(from), await taken(to))
      },
    }),
    sites: t.expose('sites', {
      type: [SiteDifference],
      description: 'The largest horizontal change of velocity first, and those without one last.',
    }),
    velocityRms: t.field({
      type: LocalRate,
      nullable: true,
      description: 'Over the sites that have a velocity in both; null if none has.',
      resolve({ sites }) {
        const changes = sites.flatMap(({ velocity }) => (velocity ? [velocity] : []))
        return changes.length === 0
          ? null
          : vector3((axis) => Math.sqrt(changes.reduce((sum, change) => sum + change[axis]! ** 2, 0) / changes.length))
      },
    }),
  }),
})

async function sideOf(id: string, context: Context): Promise<Side> {
  const adjustment = found(await context.load.adjustment.load(idOf(id)), `adjustment ${id}`)
  const results = await context.resultsOf(adjustment)
  if (!results) throw refuse(`Adjustment ${id} has no result`, 'Compare two that succeeded')
  return { adjustment, results }
}

builder.queryField('compareAdjustments', (t) =>
  t.field({
    type: Comparison,
    description: 'What changed from one adjustment to another.',
    args: {
      from: t.arg.id({ required: true, description: 'The earlier one, as a rule.' }),
      to: t.arg.id({ required: true, description: 'The other.' }),
    },
    resolve: async (_, { from, to }, context) => compare(await sideOf(from, context), await sideOf(to, context)),
  }),
)
