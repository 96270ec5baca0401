/** The events that were estimated, the stretches that were left out, and the events that the model does not hold. */
import { asDeclared } from '../../domain/automatic-events.js'
import { covers } from '../../domain/event-scope.js'
import type { DroppedEventResult, EventDescription, ProposedEvent, SiteResult } from '../../domain/result.js'
import { isoOf, type Epoch } from '../../geodesy/time.js'
import { amplitudeUnitOf, eventsOf, type SiteEventResult } from '../term-tables.js'
import { html, type Content } from './markup.js'
import { day, decimalsFor, moment } from './numbers.js'
import type { Report, Section } from './report-data.js'
import { sigmasInWords } from './velocity-table.js'
import { mmColumns, siteColumn, table, type Column } from './table.js'

type Shape = Omit<EventDescription, 'kind'> & { kind: string }

/** With what else gives its function of time. */
function kindInWords({ kind, end, tauDays, degree }: Shape): string {
  if (end !== undefined) return `${kind} to ${day(end)}`
  if (tauDays !== undefined) return `${kind}, τ ${Number(tauDays.toPrecision(3))} d`
  return degree === undefined ? kind : `${kind}, degree ${degree}`
}

const SHAPE_COLUMNS: Column<Shape>[] = [
  { heading: 'Epoch (UTC)', style: 'word', cellOf: ({ epoch }) => moment(epoch) },
  { heading: 'Kind', style: 'text', cellOf: kindInWords },
]

/** As the series of its site marks it. */
export const tagOf = ({ automatic }: { automatic?: true }, index: number): string =>
  `${index + 1}${automatic ? '*' : ''}`

function estimatedTable(report: Report): Content {
  const sites = report.sites.map(({ site }) => site)
  const tags = sites.flatMap(({ events }) => events.map(tagOf))
  const rows = eventsOf(sites).map((event, i) => ({ ...event, tag: tags[i] }))
  const decimals = decimalsFor(
    rows.flatMap(({ amplitudeEnuSigma }) => amplitudeEnuSigma),
    1,
  )
  const remarksOn = (event: SiteEventResult): string =>
    [amplitudeUnitOf(event) !== 'mm' && `In ${amplitudeUnitOf(event)}`, event.cause, event.insignificant && 'n.s.']
      .filter(Boolean)
      .join('; ')
  type Row = (typeof rows)[number]
  return table<Row>(report, {
    id: 'events',
    title: 'Estimated events',
    note: [
      `${sigmasInWords(report)} An event's number marks it in the site's series. `,
      rows.some(({ automatic }) => automatic) && '*: found by the automatic search. ',
      rows.some(({ insignificant }) => insignificant) && 'n.s.: not significant at 95 %. ',
      rows.some(({ kind }) => kind === 'log') && 'A log is its amplitude times ln(1 + Δt/τ). ',
      rows.some(({ kind }) => kind === 'exp') && 'An exp is its amplitude times 1 − exp(−Δt/τ).',
    ],
    columns: [
      siteColumn(report, ({ site }) => site.code),
      { heading: 'No.', style: 'word', cellOf: ({ tag }) => tag },
      ...SHAPE_COLUMNS,
      ...mmColumns<Row>('Amplitude (mm)', ({ amplitudeEnu }) => amplitudeEnu, decimals),
      ...mmColumns<Row>('Sigma (mm)', ({ amplitudeEnuSigma }) => amplitudeEnuSigma, decimals),
      { heading: 'Cause', style: 'text', cellOf: remarksOn },
    ],
    rows,
  })
}

export interface Exclusion {
  site: string
  /** Infinite where it is open. */
  epoch: Epoch
  end: Epoch
  cause: string | undefined
  automatic: boolean
}

/** In order of time. A site that has lost no point has none. */
export function exclusionsOf({ source, result }: Report, { code, position, excludedPoints }: SiteResult): Exclusion[] {
  if (excludedPoints === 0) return []
  const found = (result.automaticEvents ?? []).filter(({ site }) => site === code).map(asDeclared)
  const exclusions = [...source.events, ...found].flatMap((event) =>
    event.kind === 'exclude' && covers(event, code, position)
      ? { site: code, epoch: event.epoch, end: event.end, cause: event.cause, automatic: found.includes(event) }
      : [],
  )
  const distinct = new Map(exclusions.map((one) => [`${one.epoch} ${one.end}`, one]))
  return [...distinct.values()].sort((a, b) => a.epoch - b.epoch)
}

function exclusionTable(report: Report): Content {
  const edge = (epoch: Epoch): string => (Number.isFinite(epoch) ? moment(isoOf(epoch)) : 'open')
  return table<Exclusion>(report, {
    id: 'exclusions',
    title: 'Excluded stretches',
    columns: [
      siteColumn(report, ({ site }) => site),
      { heading: 'From (UTC)', style: 'word', cellOf: ({ epoch }) => edge(epoch) },
      { heading: 'Until (UTC)', style: 'word', cellOf: ({ end }) => edge(end) },
      { heading: 'Origin', style: 'word', cellOf: ({ automatic }) => (automatic ? 'automatic' : 'declared') },
      { heading: 'Cause', style: 'text', cellOf: ({ cause }) => cause },
    ],
    rows: report.sites.flatMap(({ site }) => exclusionsOf(report, site)),
    isDetail: true,
  })
}

/** Lists of discontinuities have many events from before and after the data, which change nothing. */
function droppedTables(report: Report): Content {
  const sites = new Map(report.sites.map(({ code, site }) => [code, site]))
  const dropped = report.result.droppedEvents.filter(({ site }) => sites.has(site))
  const isWithinData = ({ site, epoch, end = epoch }: DroppedEventResult): boolean => {
    const { firstEpoch, lastEpoch } = sites.get(site)!
    return Date.parse(end) > Date.parse(firstEpoch) && Date.parse(epoch) <= Date.parse(lastEpoch)
  }
  const columns: Column<DroppedEventResult>[] = [
    siteColumn(report, ({ site }) => site),
    ...SHAPE_COLUMNS,
    { heading: 'Cause', style: 'text', cellOf: ({ cause }) => cause },
    {
      heading: 'Outcome',
      style: 'word',
      cellOf: ({ action, mergedInto }) => (mergedInto ? `merged into ${day(mergedInto)}` : action),
    },
    { heading: 'Reason', style: 'text', cellOf: ({ reason }) => reason },
  ]
  return [
    table(report, {
      id: 'dropped-events',
      title: 'Events that the data cannot determine',
      columns,
      rows: dropped.filter(isWithinData),
      isDetail: true,
    }),
    table(report, {
      id: 'outside-events',
      title: "Events before or after a site's data",
      columns,
      rows: dropped.filter((event) => !isWithinData(event)),
      isFolded: true,
    }),
  ]
}

function proposalTable(report: Report): Content {
  const rows = report.result.proposedEvents.filter(({ site }) => report.anchors.has(site))
  const hasJumps = rows.some(({ evidence }) => evidence)
  const sizes = mmColumns<ProposedEvent>('Size (mm)', ({ evidence }) => evidence?.amplitudeEnu, 1)
  return table<ProposedEvent>(report, {
    id: 'proposed-events',
    title: 'Proposed events, which are not in the model',
    note: [
      hasJumps && 'The size is that of a jump in the residuals. ',
      "The effect is what the event would add to the site's velocity.",
    ],
    columns: [
      siteColumn(report, ({ site }) => site),
      ...SHAPE_COLUMNS,
      ...(hasJumps ? sizes : []),
      ...mmColumns<ProposedEvent>('Effect (mm/yr)', ({ velocityEffectEnu }) => velocityEffectEnu, 2),
      { heading: 'Cause', style: 'text', cellOf: ({ cause }) => cause },
    ],
    rows,
    isDetail: true,
  })
}

export const eventsSection = (report: Report): Section => ({
  title: 'Events',
  content: [
    estimatedTable(report) ?? html`<p>No event was estimated.</p>`,
    exclusionTable(report),
    proposalTable(report),
    droppedTables(report),
  ],
})
