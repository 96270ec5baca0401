/** A result on one screen. */
import type { Result, SiteResult } from '../adjust/result.js'
import { medianOf } from '../geodesy/vector.js'
import { countOf, listOf } from '../wording.js'

const [MOST_SITES, MOST_WARNINGS, WORST_SOLUTIONS] = [40, 20, 3]

const mm = (metres: number, decimals: number): string => (1000 * metres).toFixed(decimals).replace(/^-(?=[0.]+$)/, '')

export function summarise(result: Result): string {
  const sections = [overview(result), velocities(result.sites), warnings(result.warnings)]
  if (result.simulated) sections.unshift(['SIMULATED DATA'])
  return `${sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`
}

function overview(result: Result): string[] {
  const { sites, solutions, datum, droppedEvents } = result
  const [permanentSites, epochSites] = ['permanent', 'epoch'].map(
    (kind) => sites.filter((site) => site.kind === kind).length,
  )
  const networks = solutions.filter(({ layout }) => layout === 'network')
  const counts = [
    [networks.filter(({ kind }) => kind === 'permanent').length, 'permanent solution'],
    [solutions.length - networks.length, 'series file'],
    [networks.filter(({ kind }) => kind === 'campaign').length, 'campaign solution'],
  ] as const
  const dates = sites.flatMap(({ firstEpoch, lastEpoch }) => [firstEpoch.slice(0, 10), lastEpoch.slice(0, 10)]).sort()
  const merged = droppedEvents.filter(({ action }) => action === 'merged').length
  const worst = solutions
    .flatMap(({ name, sigmaRatio }) => (sigmaRatio === null ? [] : { name, sigmaRatio }))
    .sort((a, b) => b.sigmaRatio - a.sigmaRatio)
    .slice(0, WORST_SOLUTIONS)
  const method = [datum.method, datum.parameters && `(${datum.parameters})`].filter(Boolean).join(' ')
  const rows = {
    Data: `${counts.flatMap(([count, noun]) => (count > 0 ? countOf(count, noun) : [])).join(', ')}; ${dates[0]} to ${dates.at(-1)}`,
    Sites: `${permanentSites} permanent, ${epochSites} epoch`,
    Events: `${sites.flatMap(({ events }) => events).length} estimated, ${merged} merged, ${droppedEvents.length - merged} dropped`,
    Frame: `${result.frame}; reference epoch ${result.referenceEpoch}`,
    Datum: datum.sites.length > 0 ? `${method} on ${listOf(datum.sites.map(({ code }) => code))}` : method,
    Fit: `variance factor ${result.varianceFactor.toPrecision(4)} with ${result.degreesOfFreedom} degrees of freedom`,
    WRMS: `${medianOf(sites.map(({ wrmsEnu }) => wrmsEnu))
      .map((value) => mm(value, 1))
      .join(', ')} mm east, north, up (median site)`,
    Worst: worst.map(({ name, sigmaRatio }) => `${name} (${sigmaRatio.toFixed(1)}σ)`).join(', '),
  }
  return Object.entries(rows).flatMap(([label, text]) => (text === '' ? [] : label.padEnd(8) + text))
}

function velocities(sites: readonly SiteResult[]): string[] {
  const column = (text: string): string => text.padStart(16)
  const rows = sites.slice(0, MOST_SITES).map(({ code, kind, velocityEnu, velocityEnuSigma, points }) => {
    const cells = [0, 1, 2].map((axis) =>
      velocityEnu && velocityEnuSigma ? `${mm(velocityEnu[axis]!, 2)} ± ${mm(velocityEnuSigma[axis]!, 2)}` : '-',
    )
    return `${code.padEnd(5)} ${kind.padEnd(9)}${cells.map((cell) => column(` ${cell}`)).join('')}${String(points).padStart(8)}`
  })
  return [
    'Velocities in mm/yr. The sigmas are formal: they assume white noise, and are too small for real series.',
    `Site  Kind     ${['East', 'North', 'Up'].map(column).join('')}  Points`,
    ...rows,
    ...(sites.length > rows.length ? [`... and ${sites.length - rows.length} more in velocities.csv`] : []),
  ]
}

function warnings(all: readonly string[]): string[] {
  const lines = all.slice(0, MOST_WARNINGS).map((warning) => `Warning: ${warning}`)
  return all.length > lines.length ? [...lines, `... and ${all.length - lines.length} more in result.json`] : lines
}
