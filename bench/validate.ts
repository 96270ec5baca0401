/** `npm run validate`: the figures of docs/validation.md, from seeded simulations. Fails where one misses its target. */
import { parseArgs } from 'node:util'
import { cross, distance, MAS, scaled, simulateNetwork, toGeocentric, type Vector3 } from '../solver/internal.js'
import { tryRealStations, tryRealStationsUnattended } from './real-stations.js'
import {
  addRatios,
  adjusted,
  errorsOfCombined,
  errorsWithFixedTies,
  moving,
  NOISY,
  rms,
  scoreJumps,
  scoreScreening,
  straining,
  withHiddenJumps,
  withRestlessTie,
  type Ratios,
} from './trials.js'
import { scoreMisses, SUBJECTS, tryUnattended } from './unattended.js'

const { values } = parseArgs({
  options: {
    networks: { type: 'string', default: '20' },
    seed: { type: 'string', default: '1' },
    only: { type: 'string' },
    project: { type: 'string' },
    published: { type: 'string' },
  },
})
const seeds = Array.from({ length: Number(values.networks) }, (_, i) => Number(values.seed) + i)
const SIZE = { permanentSites: 20, epochSites: 10, campaigns: 5, campaignDays: 3, intervalDays: 1 }
const NETWORK = { ...NOISY, ...SIZE, years: 6, jumps: 6 }
const HARD_NETWORK = { ...SIZE, years: 8, realistic: true }

function report(what: string, figure: string, target = '', met = true): void {
  console.log(`| ${what} | ${figure} | ${target}${met ? '' : ', MISSED'} |`)
  if (!met) process.exitCode = 1
}

const totals = <Counts extends Record<string, number>>(all: Counts[]): Counts =>
  Object.fromEntries(
    Object.keys(all[0]!).map((key) => [key, all.reduce((total, counts) => total + counts[key]!, 0)]),
  ) as Counts
const share = (part: number, whole: number, decimals = 1): string =>
  `${((100 * part) / whole).toFixed(decimals)} % of ${whole}`
const isHonest = (ratio: number): boolean => ratio >= 0.8 && ratio <= 1.25

async function validateUnattended(): Promise<void> {
  const trials = []
  for (const seed of seeds) trials.push(await tryUnattended(simulateNetwork({ ...HARD_NETWORK, seed })))
  for (const subject of SUBJECTS) {
    const ours = scoreMisses(trials.flatMap(({ unattended }) => unattended[subject]))
    const theirs = scoreMisses(trials.flatMap(({ told }) => told[subject]))
    for (const direction of ['across', 'up'] as const) {
      const figure = `${ours[direction].toFixed(2)} mm/yr`
      const target = `within 15 % of ${theirs[direction].toFixed(2)}`
      report(`RMS error ${direction}: ${subject}`, figure, target, ours[direction] <= 1.15 * theirs[direction])
    }
    const figure = `${ours.ratio.toFixed(2)}; ${(100 * ours.within95).toFixed(0)} % within 1.96σ`
    report(`RMS of error over sigma: ${subject}`, figure, '0.8 to 1.25', isHonest(ours.ratio))
  }
}

async function validateSigmas(): Promise<void> {
  const ratios: Ratios = {}
  const screened = []
  for (const seed of seeds) {
    const network = simulateNetwork({ ...NETWORK, seed, blunders: 0.005 })
    const result = await adjusted(network)
    addRatios(ratios, network, result)
    screened.push(scoreScreening(network, result))
  }
  for (const [name, all] of Object.entries(ratios).sort()) {
    const what = `RMS of error over sigma: ${name}`
    const figure = `${rms(all).toFixed(2)} over ${all.length}`
    if (name.includes('formal')) report(what, figure)
    else report(what, figure, '0.8 to 1.25', isHonest(rms(all)))
  }
  const { blunders, caught, good, wronged } = totals(screened)
  report('Blunders of 40 mm rejected', share(caught, blunders), '98 %', caught >= 0.98 * blunders)
  report('Good points rejected', share(wronged, good, 3), 'under 0.3 %', wronged < 0.003 * good)
}

async function validateJumps(): Promise<void> {
  const jumps = []
  for (const seed of seeds) {
    const network = withHiddenJumps({ ...NETWORK, seed, blunders: 0.005 })
    jumps.push(scoreJumps(network, await adjusted(network)))
  }
  const { across, acrossFound, up, upFound, falseProposals, siteYears } = totals(jumps)
  report(
    'Jumps of 6 mm across proposed within ten days',
    share(acrossFound, across),
    '90 %',
    acrossFound >= 0.9 * across,
  )
  report('Jumps of 20 mm up proposed within ten days', share(upFound, up), '90 %', upFound >= 0.9 * up)
  const figure = `${falseProposals} in ${siteYears.toFixed(0)} site-years`
  report('False proposals', figure, '1 in 20', 20 * falseProposals <= siteYears)
}

async function validateTies(): Promise<void> {
  for (const trouble of ['jump', 'swing'] as const) {
    const combined: number[] = []
    const fixed: number[] = []
    for (const seed of seeds) {
      const network = withRestlessTie({ ...NETWORK, seed }, trouble)
      combined.push(...errorsOfCombined(network, await adjusted(network)))
      fixed.push(...errorsWithFixedTies(network))
    }
    const ours = 1000 * rms(combined)
    const usual = 1000 * rms(fixed)
    report(
      `RMS error of epoch velocities across, with a ${trouble} at a tie`,
      `${ours.toFixed(2)} mm/yr`,
      `under the ${usual.toFixed(2)} of fixed ties`,
      ours < usual,
    )
  }
}

async function validateDeformation(): Promise<void> {
  const sites = { seed: seeds[0], permanentSites: 30, epochSites: 0, campaigns: 0 }
  const largest = (all: number[]): number => 1e9 * Math.max(...all.map(Math.abs))
  const rotation: Vector3 = [-0.085, -0.519, 0.753]
  const rigid = (await adjusted(moving((position) => cross(scaled(rotation, MAS), position), sites))).deformation
  const missed = distance(rigid.eulerPole!.rotation, rotation)
  report("Eurasia's rotation: error of the pole", `${missed.toExponential(0)} mas/yr`, 'under 1e-5', missed < 1e-5)
  const spurious = largest(rigid.strain.flatMap(({ greatest, least }) => [greatest, least]))
  report('The same: largest strain rate', `${spurious.toFixed(3)} nanostrain/yr`, 'under 0.1', spurious < 0.1)
  const centre = toGeocentric({ latitude: 49, longitude: 17, height: 0 })
  const { strain } = (await adjusted(moving(straining(centre, [30e-9, -10e-9, 15e-9]), sites))).deformation
  const off = largest(strain.flatMap(({ greatest, least }) => [greatest - 35e-9, least + 15e-9]))
  report(
    'Plane strain of +35 and −15 nanostrain/yr over 1,300 km: largest error',
    `${off.toFixed(2)} nanostrain/yr`,
    'under 1',
    off < 1,
  )
}

const mm = (enu: Vector3, decimals: number): string =>
  enu
    .slice(0, 2)
    .map((value) => (1000 * value).toFixed(decimals))
    .join(', ')

async function compareUnattendedStations(project: string, published: string): Promise<void> {
  const stations = await tryRealStationsUnattended(project, published)
  console.log('\n| Station | Years | Less published | σ | Steps | Relaxations | Exclusions |')
  for (const { code, years, difference, sigma, events } of stations) {
    const counts = ['step', 'log', 'exclude'].map((kind) => events.filter((event) => event.kind === kind).length)
    console.log(`| ${[code, years.toFixed(1), mm(difference, 2), mm(sigma, 2), ...counts].join(' | ')} |`)
  }
  const across = 1000 * rms(stations.flatMap(({ difference }) => difference.slice(0, 2)))
  console.log(`\nThe RMS difference of a horizontal component is ${across.toFixed(2)} mm/yr.`)
}

async function compareRealStations(project: string, published: string): Promise<void> {
  const days = (epochs: string[]): string => epochs.map((epoch) => epoch.slice(0, 10)).join(', ')
  console.log('\n| Station | Less published | σ | Formal σ | Rejected | Found | Missed | Also proposed |')
  for (const site of await tryRealStations(project, published)) {
    const figures = [
      mm(site.difference, 2),
      mm(site.sigma, 2),
      mm(site.formalSigma, 3),
      `${(100 * site.rejected).toFixed(1)} %`,
    ]
    console.log(`| ${[site.code, ...figures, ...[site.found, site.missed, site.others].map(days)].join(' | ')} |`)
  }
}

const TABLES = {
  unattended: [validateUnattended],
  defaults: [validateSigmas, validateJumps, validateTies, validateDeformation],
}

if (values.only !== undefined && ![...Object.keys(TABLES), 'real'].includes(values.only))
  throw new Error('Give --only as unattended, defaults or real')
for (const [name, parts] of Object.entries(TABLES)) {
  if (values.only !== undefined && values.only !== name) continue
  console.log(`\n| Simulated data, ${name} | Measured | Target |\n|---|---|---|`)
  for (const part of parts) await part()
}
if (values.project && values.published) {
  await compareUnattendedStations(values.project, values.published)
  if (values.only !== 'real') await compareRealStations(values.project, values.published)
}
