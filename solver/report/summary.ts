/** A result on one screen. */
import { concernsAbout, statedSigmaRatio } from '../analysis/campaign-concerns.js'
import { isCurved, statedVelocityAt, velocityPeriodAt } from '../analysis/segments.js'
import { isoOf, type Epoch } from '../geodesy/time.js'
import { medianOf, type Vector3 } from '../geodesy/vector.js'
import type { Result, SiteResult } from '../domain/result.js'
import { countOf, listOf } from '../support/wording.js'
import { automaticEventSummary } from './automatic-events.js'
import { noiseModelOf } from './noise-model.js'

const MOST_SITES = 40
const MOST_WARNINGS = 20
const WORST_SOLUTIONS = 3
const MOST_JUMPS = 10
const MOST_CAMPAIGNS = 10
const LABEL_WIDTH = 8

const mm = (metres: number, decimals: number): string => (1000 * metres).toFixed(decimals).replace(/^-(?=[0.]+$)/, '')

const typical = (all: Vector3[]): string =>
  medianOf(all)
    .map((value) => mm(value, 1))
    .join(', ')

/** `epoch` is that of the velocities, by default the reference epoch. */
export function summarise(
  result: Result,
  { epoch = Date.parse(result.referenceEpoch) }: { epoch?: Epoch } = {},
): string {
  const sections = [
    overview(result),
    velocities(result.sites, epoch),
    campaignsToCheck(result),
    automaticEventSummary(result),
    jumps(result),
    warnings(result.warnings),
  ]
  if (result.simulated) sections.unshift(['SIMULATED DATA'])
  return `${sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`
}

function overview(result: Result): string[] {
  const { sites, solutions, datum, droppedEvents, outliers } = result
  const noises = sites.flatMap(({ noise }) => (noise?.from === 'site' ? noise : []))
  const permanentSites = sites.filter(({ kind }) => kind === 'permanent').length
  const epochSites = sites.length - permanentSites
  const networks = solutions.filter(({ layout }) => layout === 'network')
  const counts = [
    [networks.filter(({ kind }) => kind === 'permanent').length, 'permanent solution'],
    [solutions.length - networks.length, 'series file'],
    [networks.filter(({ kind }) => kind === 'campaign').length, 'campaign solution'],
  ] as const
  const dates = sites.flatMap(({ firstEpoch, lastEpoch }) => [firstEpoch.slice(0, 10), lastEpoch.slice(0, 10)]).sort()
  const merged = droppedEvents.filter(({ action }) => action === 'merged').length
  const method = [datum.method, datum.parameters && `(${datum.parameters})`].filter(Boolean).join(' ')
  const rows = {
    Data: `${counts.flatMap(([count, noun]) => (count > 0 ? countOf(count, noun) : [])).join(', ')}; ${dates[0]} to ${dates.at(-1)}`,
    Sites: `${permanentSites} permanent, ${epochSites} epoch`,
    Events: `${sites.flatMap(({ events }) => events).length} estimated, ${merged} merged, ${droppedEvents.length - merged} dropped`,
    Frame: `${result.frame}; reference epoch ${result.referenceEpoch}`,
    Datum: datum.sites.length > 0 ? `${method} on ${listOf(datum.sites.map(({ code }) => code))}` : method,
    Fit: `variance factor ${result.varianceFactor.toPrecision(4)} with ${result.degreesOfFreedom} degrees of freedom`,
    Kernels: result.kernels,
    WRMS: `${typical(sites.map(({ wrmsEnu }) => wrmsEnu))} mm east, north, up (median site)`,
    Screen:
      result.settings.screening || outliers.length > 0
        ? `${outliers.length} of ${countOf(
            sites.reduce((total, { points }) => total + points, 0),
            'point',
          )} rejected`
        : '',
    Weights: listOf(
      result.varianceComponents
        .toSorted((a, b) => b.factor - a.factor)
        .map(({ name, factor }) => `${name} ×${factor.toPrecision(2)}`),
      4,
    ),
    Noise:
      noises.length > 0
        ? `white ${typical(noises.map(({ whiteEnu }) => whiteEnu))} mm, flicker ${typical(noises.map(({ flickerEnu }) => flickerEnu))} mm/yr^0.25 (median site)`
        : '',
    Worst: worstFits(result).join(`\n${' '.repeat(LABEL_WIDTH)}`),
  }
  return Object.entries(rows).flatMap(([label, text]) => (text === '' ? [] : label.padEnd(LABEL_WIDTH) + text))
}

/** A line for each kind of solution, since the programs behind the two can state very different sigmas. */
function worstFits({ solutions }: Result): string[] {
  return (['campaign', 'permanent'] as const).flatMap((kind) => {
    const worst = solutions
      .filter((solution) => solution.kind === kind && solution.sigmaRatio !== null)
      .map((solution) => ({ name: solution.name, ratio: statedSigmaRatio(solution)! }))
      .sort((a, b) => b.ratio - a.ratio)
      .slice(0, WORST_SOLUTIONS)
    if (worst.length === 0) return []
    return `${kind}, in stated sigmas: ${worst.map(({ name, ratio }) => `${name} (${ratio.toFixed(1)}σ)`).join(', ')}`
  })
}

function campaignsToCheck(result: Result): string[] {
  const lines = result.campaigns.flatMap((campaign) => {
    const concerns = concernsAbout(campaign, result)
    return concerns.length > 0 ? `${campaign.name}: ${concerns.join('. ')}.` : []
  })
  if (lines.length === 0) return []
  const more = lines.length - MOST_CAMPAIGNS
  return ['Campaigns to check', ...lines.slice(0, MOST_CAMPAIGNS), ...(more > 0 ? [`... and ${more} more`] : [])]
}

/** The sites whose velocity needs a remark. */
const MARKS = [
  {
    sign: '*',
    meaning: 'has several velocities; its segments in result.json give them all',
    applies: (site: SiteResult) => velocityPeriodAt(site, 0).count > 1,
  },
  {
    sign: '~',
    meaning: 'has post-seismic or polynomial motion on top of this velocity',
    applies: (site: SiteResult) => site.events.some(isCurved),
  },
  {
    sign: '=',
    meaning: 'has this velocity only through a tie to another mark',
    applies: (site: SiteResult) => site.velocityFromTie === true,
  },
]

function velocities(sites: readonly SiteResult[], epoch: Epoch): string[] {
  const column = (text: string): string => text.padStart(16)
  const shown = sites.slice(0, MOST_SITES)
  const rows = shown.map((site) => {
    const { velocityEnu, velocityEnuSigma } = statedVelocityAt(site, epoch) ?? {}
    const cells = [0, 1, 2].map((axis) =>
      velocityEnu && velocityEnuSigma ? `${mm(velocityEnu[axis]!, 2)} ± ${mm(velocityEnuSigma[axis]!, 2)}` : '-',
    )
    const numbers = cells.map((cell) => column(` ${cell}`)).join('') + String(site.points).padStart(8)
    const signs = MARKS.filter(({ applies }) => applies(site)).map(({ sign }) => ` ${sign}`)
    return `${site.code.padEnd(5)} ${site.kind.padEnd(9)}${numbers}${signs.join('')}`
  })
  const sigmas = sites.some(({ noise }) => noise)
    ? `The sigmas hold ${noiseModelOf(sites.find(({ noise }) => noise)!)} noise.`
    : 'The sigmas are formal: they assume white noise, and are too small for real series.'
  return [
    `Velocities in mm/yr at ${isoOf(epoch)}. ${sigmas}`,
    `Site  Kind     ${['East', 'North', 'Up'].map(column).join('')}  Points`,
    ...rows,
    ...(sites.length > rows.length ? [`... and ${sites.length - rows.length} more in velocities.csv`] : []),
    ...MARKS.filter(({ applies }) => shown.some(applies)).map(({ sign, meaning }) => `${sign} ${meaning}`),
  ]
}

function jumps({ proposedEvents }: Result): string[] {
  const found = proposedEvents
    .flatMap(({ site, epoch, evidence }) => (evidence ? { site, epoch, ...evidence } : []))
    .sort((a, b) => b.significance - a.significance)
  const lines = found.slice(0, MOST_JUMPS).map(({ site, epoch, amplitudeEnu, significance, equipment }) => {
    const size = amplitudeEnu.map((value) => mm(value, 1).padStart(7)).join('')
    return `${site.padEnd(5)} ${epoch.slice(0, 10)}${size} mm${significance.toFixed(1).padStart(7)}σ  ${equipment ?? ''}`.trimEnd()
  })
  const more = proposedEvents.length - lines.length
  if (proposedEvents.length === 0) return []
  return [
    'Proposed events, which are not in the model. To accept one, copy its line of proposed-events.csv to your events.',
    ...lines,
    ...(more > 0
      ? [`${lines.length > 0 ? '... and ' : ''}${more} ${lines.length > 0 ? 'more ' : ''}in that file`]
      : []),
  ]
}

function warnings(all: readonly string[]): string[] {
  const lines = all.slice(0, MOST_WARNINGS).map((warning) => `Warning: ${warning}`)
  return all.length > lines.length ? [...lines, `... and ${all.length - lines.length} more in result.json`] : lines
}
