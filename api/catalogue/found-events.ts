/**
 * Keeps the events in step with what the current adjustment has proposed or taken in by itself. What it finds again keeps
 * its id. What it no longer finds lapses but is not deleted, so that a link or an open form still means the same event.
 */
import { awayFromJump, groupBy, NEARBY_MS, type AutomaticEvent, type ProposedEvent } from '../../solver/internal.js'
import type { Transaction } from './catalogue.js'
import { isProvisional, matchFindings, type Evidence, type Finding } from './event-matching.js'
import { summaryOf, type Findings } from './results.js'
import { inCapitals, inChunks, jsonText, toJson, type Adjustment, type Equipment, type Event } from './rows.js'

export async function followAdjustment(tx: Transaction, adjustment: Adjustment): Promise<void> {
  const adjustmentId = adjustment.id
  const { content } = await tx.findings.findUniqueOrThrow({ where: { adjustmentId } })
  const { proposedEvents, automaticEvents = [] } = content as unknown as Findings
  const estimates = await tx.estimate.findMany({ where: { adjustmentId }, select: { siteCode: true } })
  const codes = estimates.map(({ siteCode }) => siteCode)
  const events = await tx.event.findMany({
    where: { OR: [{ siteCode: { in: codes } }, { automatic: true }] },
    orderBy: { id: 'asc' },
  })
  const findings = await withEquipment(tx, [
    ...automaticEvents.map((event) => findingOf(event, true)),
    ...proposedEvents.map((event) => findingOf(event, false)),
  ])

  const eventsAt = groupBy(events, ({ siteCode }) => siteCode)
  const matches = new Map(
    [...groupBy(findings, ({ siteCode }) => siteCode)].flatMap(([code, own]) => [
      ...matchFindings(own, eventsAt.get(code) ?? []),
    ]),
  )
  const matched = new Set(matches.values())
  const { detectJumps } = summaryOf(adjustment)!.settings
  const missed = events.filter(
    (event) => !matched.has(event) && (event.automatic || (detectJumps && event.state === 'PROPOSED')),
  )
  await rewrite(tx, [...[...matches].map(([finding, event]) => foundAgain(event, finding)), ...missed.map(notFound)])

  const fresh = findings.filter((finding) => finding.evidence && !matches.has(finding))
  await inChunks(
    fresh.map((finding) => newEvent(finding, adjustmentId)),
    (data) => tx.event.createMany({ data }),
  )
}

function findingOf(event: ProposedEvent | AutomaticEvent, automatic: boolean): Finding {
  return {
    siteCode: event.site,
    kind: inCapitals(event.kind),
    epoch: Date.parse(event.epoch),
    end: event.end === undefined ? null : Date.parse(event.end),
    tauDays: 'tauDays' in event ? (event.tauDays ?? null) : null,
    degree: null,
    cause: event.cause,
    automatic,
    evidence: event.evidence,
    velocityEffect: event.velocityEffectEnu,
  }
}

/** The catalogue knows of installations that no event tells, and one of them may explain a step. */
async function withEquipment(tx: Transaction, findings: Finding[]): Promise<Finding[]> {
  const where = { siteCode: { in: [...new Set(findings.map(({ siteCode }) => siteCode))] } }
  const installedAt = groupBy(await tx.equipment.findMany({ where }), ({ siteCode }) => siteCode)
  return findings.map((finding) => {
    const { siteCode, kind, epoch, evidence } = finding
    if (kind !== 'STEP' || !evidence || evidence.equipment) return finding
    const away = (entry: Equipment): number => awayFromJump(entry.installedAt.getTime(), epoch, evidence)
    const [nearest] = (installedAt.get(siteCode) ?? []).toSorted((a, b) => away(a) - away(b))
    if (!nearest || away(nearest) > NEARBY_MS) return finding
    return { ...finding, evidence: { ...evidence, equipment: `${nearest.kind.toLowerCase()} ${nearest.model}` } }
  })
}

const datesOf = ({ epoch, end, tauDays, cause }: Finding) => ({
  epoch: new Date(epoch),
  end: end === null ? null : new Date(end),
  tauDays,
  cause,
})

const newEvent = (finding: Finding, adjustmentId: number) => ({
  ...datesOf(finding),
  siteCode: finding.siteCode,
  kind: finding.kind,
  source: `adjustment ${adjustmentId}`,
  state: 'PROPOSED' as const,
  origin: 'detected',
  automatic: finding.automatic,
  evidence: toJson(finding.evidence!),
  velocityEffect: finding.velocityEffect ?? [],
})

type Revised = Omit<Event, 'evidence'> & { evidence: Event['evidence'] | Evidence }

const foundAgain = (event: Event, finding: Finding): Revised => ({
  ...event,
  ...(isProvisional(event) ? datesOf(finding) : {}),
  automatic: finding.automatic,
  lapsed: false,
  evidence: finding.evidence ?? null,
  velocityEffect: finding.velocityEffect ?? [],
})

/** A decided event keeps the evidence on which it was decided. */
function notFound(event: Event): Revised {
  if (event.state !== 'PROPOSED') return { ...event, automatic: false }
  return { ...event, automatic: false, lapsed: isProvisional(event), evidence: null, velocityEffect: [] }
}

/** In one statement, since a large network has tens of thousands of proposals. */
async function rewrite(tx: Transaction, events: Revised[]): Promise<void> {
  await tx.$executeRaw`
    UPDATE "Event" SET (epoch, "end", "tauDays", cause, automatic, lapsed, evidence, "velocityEffect")
      = (new.epoch, new."end", new."tauDays", new.cause, new.automatic, new.lapsed, new.evidence, new."velocityEffect")
    FROM json_populate_recordset(NULL::"Event", ${jsonText(events)}::json) AS new
    WHERE "Event".id = new.id`
}
