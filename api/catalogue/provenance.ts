/** What an adjustment takes from the catalogue. */
import {
  ALL_SITES,
  type InputKind,
  type OccupationSetting,
  type StatedSigmas,
  type Vector3,
} from '../../solver/internal.js'
import type { Transaction } from './catalogue.js'
import { isProvisional } from './event-matching.js'
import { proposalRecordOf, recordOf, type EventRecord, type ProposalRecord } from './event-records.js'
import { occupationOverridesOfSites, occupationSettingOf } from './occupation-overrides.js'
import { overrideRecordOf, type OverrideRecord } from './overrides.js'
import { referenceRecord, type ReferenceRecord } from './references.js'
import { inLowerCase, type Adjustment, type Event, type EventState } from './rows.js'
import { isSelected, type Setup } from './setup.js'
import { IN_USE } from './solutions.js'
import { parseStoredSettings } from './stored-settings.js'

export interface SolutionRecord {
  id: number
  name: string
  sha256: string
  /** Of its epochs. */
  span: { first: number; last: number }
  kind: InputKind
  helmert: string | null
  removeConstraints: boolean
  rename: Record<string, string>
  /** Of its campaign or series, whose solutions share a variance component. */
  dataset: string
  frame?: string
  positions?: Record<string, Vector3>
  sigmaMm?: StatedSigmas
}

export interface Inputs {
  solutions: SolutionRecord[]
  events: EventRecord[]
  /** The undecided events that no adjustment has found, and the dismissed ones. Version 0.1 recorded neither. */
  proposals?: ProposalRecord[]
  dismissed?: ProposalRecord[]
  overrides: OverrideRecord[]
  /** Version 0.1 had none. */
  occupations?: OccupationSetting[]
  reference?: ReferenceRecord
}

export const setupOf = ({ settings, referenceId }: Adjustment): Setup => ({
  values: parseStoredSettings(settings),
  referenceId,
})

/** The solutions in use that hold a selected site, and the events of those sites. */
export async function gatherInputs(tx: Transaction, { values, referenceId }: Setup): Promise<Inputs> {
  const { sites } = values
  const rows = await tx.solution.findMany({
    where: { ...IN_USE, siteCodes: sites && { hasSome: sites } },
    select: {
      id: true,
      name: true,
      fileSha256: true,
      firstEpoch: true,
      lastEpoch: true,
      helmert: true,
      removeConstraints: true,
      rename: true,
      frame: true,
      positions: true,
      sigmaMm: true,
      dataset: { select: { kind: true, name: true } },
    },
    orderBy: { id: 'asc' },
  })
  // With EXISTS the planner would search the solutions for every site, and not just for these.
  const seen = await tx.$queryRaw<{ code: string }[]>`
    SELECT code FROM (
      SELECT "siteCode" AS code FROM "Event" UNION SELECT "siteCode" FROM "Override"
      UNION SELECT "siteCode" FROM "OccupationOverride"
    ) AS named
    WHERE (SELECT true FROM "Solution" WHERE included AND "supersededById" IS NULL AND "siteCodes" @> ARRAY[code] LIMIT 1)`
  const codes = seen.map(({ code }) => code).filter((code) => isSelected(values, code))
  const events = await tx.event.findMany({ where: { siteCode: { in: [...codes, ALL_SITES] } }, orderBy: { id: 'asc' } })
  const inState = (wanted: EventState): Event[] => events.filter(({ state }) => state === wanted)
  // The solver takes them in turn, so that one for a single point outweighs one for its day.
  const overrides = await tx.override.findMany({
    where: { siteCode: { in: codes } },
    orderBy: [{ siteCode: 'asc' }, { solutionId: { sort: 'asc', nulls: 'first' } }, { epoch: 'asc' }],
  })
  return {
    solutions: rows.map(
      ({ fileSha256, dataset, rename, frame, positions, sigmaMm, firstEpoch, lastEpoch, ...row }) => ({
        ...row,
        ...(frame !== null && { frame }),
        ...(positions !== null && { positions: positions as Record<string, Vector3> }),
        ...(sigmaMm !== null && { sigmaMm: sigmaMm as StatedSigmas }),
        sha256: fileSha256,
        span: { first: firstEpoch.getTime(), last: lastEpoch.getTime() },
        dataset: dataset.name,
        kind: inLowerCase(dataset.kind),
        rename: rename as Record<string, string>,
      }),
    ),
    events: inState('ACCEPTED').map(recordOf),
    proposals: inState('PROPOSED')
      .filter((event) => !isProvisional(event))
      .map(proposalRecordOf),
    dismissed: inState('DISMISSED').map(proposalRecordOf),
    overrides: overrides.map(overrideRecordOf),
    occupations: (await occupationOverridesOfSites({ db: tx }, codes)).map(occupationSettingOf),
    ...(referenceId !== null && { reference: await referenceRecord(tx, referenceId) }),
  }
}

/** Null until the adjustment has started. */
export async function inputsOf({ db }: { db: Transaction }, adjustmentId: number): Promise<Inputs | null> {
  const provenance = await db.provenance.findUnique({ where: { adjustmentId } })
  return provenance && (provenance.inputs as unknown as Inputs)
}
