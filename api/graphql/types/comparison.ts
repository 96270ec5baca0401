import { compareText, ResultComparison, sum, vector3, type Vector3 } from '../../../solver/internal.js'
import { changesBetween } from '../../catalogue/changes.js'
import { setupOf } from '../../catalogue/provenance.js'
import type { Estimate, Results } from '../../catalogue/results.js'
import { found, refuse, type Adjustment } from '../../catalogue/rows.js'
import { settingDifferences, type SettingDifference } from '../../catalogue/setting-differences.js'
import { builder, idOf } from '../builder.js'
import type { Context } from '../context.js'
import { costOfSettings, costOfVelocity, PRICES } from '../limits/prices.js'
import { AdjustmentRef, EstimateRef } from '../refs.js'
import { ChangeType } from './adjustment.js'
import { LocalMm, LocalRate } from './quantities.js'
import { settingsOf } from './setting-fields.js'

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

function compare(from: Side, to: Side, at: Date | null | undefined) {
  const comparison = new ResultComparison(from.results.summary, to.results.summary, at?.getTime())
  function differenceOf(code: string): Difference {
    const before = from.results.estimates.get(code)
    const after = to.results.estimates.get(code)
    const { position = null, velocity = null } = before && after ? comparison.differenceOf(before, after) : {}
    return { code, before, after, position, velocity }
  }
  const codes = new Set([...from.results.estimates.keys(), ...to.results.estimates.keys()])
  const size = ({ velocity }: Difference): number => (velocity ? Math.hypot(velocity[0], velocity[1]) : -1)
  const sites = [...codes].map(differenceOf)
  sites.sort((a, b) => size(b) - size(a) || compareText(a.code, b.code))
  return {
    from,
    to,
    epoch: comparison.epoch,
    sites,
    sameFrame: comparison.sameFrame,
  }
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
      description: 'At the epoch of the comparison. Null unless it has a velocity in both.',
    }),
    position: t.expose('position', {
      type: LocalMm,
      nullable: true,
      description:
        'At the epoch of the comparison, or without a velocity at its own in `to`; with events and without seasonal terms. Null unless both have one then.',
    }),
  }),
})

const asJson = (value: unknown): string => JSON.stringify(value ?? null)

const SettingDifferenceType = builder.objectRef<SettingDifference>('SettingDifference').implement({
  description:
    'A setting that differs. Its values are JSON as in a project file, with null for the default and an id for a reference.',
  fields: (t) => ({
    key: t.exposeString('key', { description: 'Its path, such as `datum.sites`.' }),
    from: t.string({ description: 'Its value in `from`.', resolve: ({ before }) => asJson(before) }),
    to: t.string({ description: 'Its value in `to`.', resolve: ({ after }) => asJson(after) }),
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
    epoch: t.expose('epoch', { type: 'DateTime', description: 'When both are taken.' }),
    sameFrame: t.exposeBoolean('sameFrame', {
      description:
        'False where the frames have other names and cannot be transformed. The differences then include that of the frames.',
    }),
    changes: t.field({
      type: [ChangeType],
      description: 'How their inputs differ.',
      async resolve({ from, to }, _, context) {
        const taken = async ({ adjustment }: Side) => ({
          ...found(await context.load.inputs(adjustment), 'such adjustment any more'),
          ...setupOf(adjustment),
        })
        const before = await taken(from)
        const after = await taken(to)
        const inputCount = sum([before, after].map(({ solutions, events }) => solutions.length + events.length))
        return context.inTurn(PRICES.input * inputCount, () => changesBetween(before, after))
      },
    }),
    settings: t.field({
      type: [SettingDifferenceType],
      description: 'The settings that differ, with their values.',
      resolve: ({ from, to }, _, context) =>
        context.inTurn(costOfSettings([from.adjustment.settings, to.adjustment.settings]), () =>
          settingDifferences(settingsOf(setupOf(from.adjustment)), settingsOf(setupOf(to.adjustment))),
        ),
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
      epoch: t.arg({ type: 'DateTime', description: 'When to take both. Default: the reference epoch of `to`.' }),
    },
    async resolve(_, args, context) {
      const from = await sideOf(args.from, context)
      const to = await sideOf(args.to, context)
      const sites = [...from.results.estimates.values(), ...to.results.estimates.values()]
      return context.inTurn(sum(sites.map(costOfVelocity)), () => compare(from, to, args.epoch))
    },
  }),
)
