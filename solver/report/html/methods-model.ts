/** The sentences of the methods on the data and on what was estimated from them. */
import { SEASONAL_SPAN_YEARS, VELOCITY_SPAN_YEARS } from '../../adjust/model/terms.js'
import type { EventResult, SiteResult } from '../../domain/result.js'
import type { HelmertKinds } from '../../geodesy/helmert.js'
import { YEAR_DAYS } from '../../geodesy/time.js'
import { sum } from '../../linalg/small.js'
import { groupBy } from '../../support/group-by.js'
import type { Citations } from './literature.js'
import { counted, day, inWords, moment } from './numbers.js'
import type { Report, ReportedResult, ReportedSolution, Sentences } from './report-data.js'

export function sitesInWords(sites: readonly SiteResult[]): string {
  const stations = sites.filter(({ kind }) => kind === 'permanent').length
  const others = sites.length - stations
  return inWords([stations > 0 && counted(stations, 'permanent station'), others > 0 && counted(others, 'epoch site')])
}

const nounsOf = ({ kind, layout, file }: ReportedSolution): [one: string, many: string] => {
  if (layout === 'series') return [`file of ${kind} coordinate series`, `files of ${kind} coordinate series`]
  // The rows of series or of a table were sorted into days.
  if (file !== undefined)
    return [`daily solution formed from ${kind} series`, `daily solutions formed from ${kind} series`]
  return [`${kind} solution`, `${kind} solutions`]
}

/** Such as "450 permanent solutions and 8 campaign solutions". */
export function solutionsInWords(solutions: readonly ReportedSolution[]): string {
  const permanentFirst = solutions.toSorted((a, b) => Number(a.kind === 'campaign') - Number(b.kind === 'campaign'))
  const groups = groupBy(permanentFirst, (solution) => nounsOf(solution)[0])
  return inWords([...groups.values()].map((own) => counted(own.length, ...nounsOf(own[0]!))))
}

export function spanInWords({ sites }: ReportedResult): string {
  const dates = sites.flatMap(({ firstEpoch, lastEpoch }) => [day(firstEpoch), day(lastEpoch)]).sort()
  return dates[0] === dates.at(-1) ? `of ${dates[0]}` : `from ${dates[0]} to ${dates.at(-1)}`
}

export function dataSentences({ result, source }: Report, cite: Citations): Sentences {
  const { sites, solutions, simulated } = result
  const estimates = sites.some(({ velocity }) => velocity) ? 'positions and velocities' : 'positions'
  return [
    simulated && 'Some or all of the data are simulated.',
    `We estimated ${estimates} of ${sitesInWords(sites)} in one least-squares adjustment ${cite.of('model')}, ` +
      `with epochframe ${source.versions.adjustment}.`,
    `The data were ${solutionsInWords(solutions)}, ${spanInWords(result)}.`,
  ]
}

export function modelSentences({ result }: Report): Sentences {
  const { sites, referenceEpoch } = result
  const still = sites.filter(({ velocity }) => !velocity).length
  if (still === sites.length)
    return [`No site's data span ${VELOCITY_SPAN_YEARS} years, so each position holds at the mean epoch of its data.`]
  const exception =
    still > 0
      ? `, except for ${counted(still, 'site')} with under ${VELOCITY_SPAN_YEARS} years of data, which got a position only`
      : ''
  return [
    `Each site was given a position at ${moment(referenceEpoch)} UTC and a velocity${exception}.`,
    ...tieSentences(result),
    ...seasonalSentences(result),
  ]
}

function tieSentences({ sites, settings }: ReportedResult): Sentences {
  const moving = new Set(sites.filter(({ velocity }) => velocity).map(({ code }) => code))
  const used = settings.velocityTies.filter((tie) => tie.sites.filter((code) => moving.has(code)).length > 1)
  if (used.length === 0) return []
  const sigmas = used.map(({ sigmaMmPerYear }) => sigmaMmPerYear)
  const range = [...new Set([Math.min(...sigmas), Math.max(...sigmas)])].join(' to ')
  return [`We tied the velocities within ${counted(used.length, 'group')} of sites, with a sigma of ${range} mm/yr.`]
}

const PERIOD_NAMES = new Map([
  [YEAR_DAYS, 'annual'],
  [YEAR_DAYS / 2, 'semi-annual'],
])

function seasonalSentences({ sites, solutions, settings }: ReportedResult): Sentences {
  const swinging = sites.filter(({ seasonal }) => seasonal.length > 0)
  if (swinging.length === 0) return ['No seasonal terms were estimated.']
  const periods = [...new Set(swinging.flatMap(({ seasonal }) => seasonal.map(({ periodDays }) => periodDays)))]
  const terms = inWords(periods.map((period) => PERIOD_NAMES.get(period) ?? `${period}-day`))
  const isEverywhere = sites.every(({ kind, seasonal }) => kind === 'epoch' || seasonal.length === periods.length)
  const where = isEverywhere
    ? 'each permanent station'
    : `${counted(swinging.length, 'permanent station')}, where the data span ${SEASONAL_SPAN_YEARS} years and resolve the period`
  const campaigns = settings.seasonal.inCampaigns
    ? ', and applied them to campaign coordinates of those stations too'
    : ', but did not apply them to campaign coordinates'
  const corrected = sites.filter(({ seasonalAliasing }) => seasonalAliasing?.corrected).length
  return [
    `We estimated ${terms} terms for ${where}${solutions.some(({ kind }) => kind === 'campaign') ? campaigns : ''}.`,
    corrected > 0 && 'The epoch sites were corrected by the seasonal motion of the nearest stations.',
  ]
}

const EVENT_NOUNS: Record<EventResult['kind'], [one: string, many?: string]> = {
  step: ['step'],
  pulse: ['temporary offset'],
  ramp: ['ramp'],
  velocity: ['change of velocity', 'changes of velocity'],
  polynomial: ['polynomial term'],
  log: ['logarithmic relaxation'],
  exp: ['exponential relaxation'],
}

function eventsInWords(events: readonly EventResult[]): string {
  const byKind = groupBy(events, ({ kind }) => kind)
  const counts = Object.entries(EVENT_NOUNS).map(([kind, nouns]) => {
    const count = byKind.get(kind as EventResult['kind'])?.length ?? 0
    return count > 0 && counted(count, ...nouns)
  })
  return inWords(counts)
}

export function eventSentences({ result }: Report): Sentences {
  const events = result.sites.flatMap((site) => site.events)
  const declared = events.filter(({ automatic }) => !automatic)
  const excluded = sum(result.sites.map(({ excludedPoints }) => excludedPoints))
  return [
    declared.length > 0 && `We modelled ${eventsInWords(declared)} at epochs that we specified.`,
    ...searchSentences(result),
    events.length === 0 && 'No steps or other events were modelled.',
    excluded > 0 && `In all, ${counted(excluded, 'observed position')} fell in excluded stretches.`,
  ]
}

/** Neither the search nor the test looks at epoch sites. */
function searchSentences({ sites, settings, automaticEvents = [], proposedEvents }: ReportedResult): Sentences {
  if (!sites.some(({ kind, velocity }) => kind === 'permanent' && velocity)) return []
  if (settings.autoEvents) {
    const stretches = automaticEvents.filter(({ kind }) => kind === 'exclude').length
    const found = eventsInWords(sites.flatMap(({ events }) => events.filter(({ automatic }) => automatic)))
    const outcome = inWords([
      found && `added ${found}`,
      stretches > 0 && `excluded ${counted(stretches, 'stretch', 'stretches')} of data`,
    ])
    return [`An automatic search of the stations' series, by penalised likelihood, ${outcome || 'found no event'}.`]
  }
  if (!settings.detectJumps) return []
  const jumps = proposedEvents.filter(({ evidence }) => evidence).length
  return [jumps > 0 && `A test of the stations' residuals suggests ${counted(jumps, 'step')} that we did not model.`]
}

const TRANSFORMATION_PARTS = { T: 'three translations', R: 'three rotations', S: 'a scale' }

export const kindsInWords = (kinds: HelmertKinds, names: Record<'T' | 'R' | 'S', string>): string =>
  inWords(Object.entries(names).map(([kind, name]) => kinds.includes(kind) && name))

export function transformationSentences({ result: { solutions } }: Report): Sentences {
  const transformed = solutions.filter(({ helmert }) => helmert !== '')
  if (transformed.length === 0) return ['No transformations were estimated between the inputs.']
  const each = (own: readonly ReportedSolution[]): string => {
    const { kind } = own[0]!
    if (own.length === solutions.length) return 'each solution'
    const isWholeKind = solutions.every(
      (solution) => (solution.kind === kind) === (solution.helmert === own[0]!.helmert),
    )
    if (isWholeKind) return `each ${kind} solution`
    return `${own.length > 1 ? 'each of ' : ''}${solutionsInWords(own)}`
  }
  return [...groupBy(transformed, ({ helmert }) => helmert)].map(
    ([kinds, own]) => `For ${each(own)} we estimated ${kindsInWords(kinds, TRANSFORMATION_PARTS)}.`,
  )
}
