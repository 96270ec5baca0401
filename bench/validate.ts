/** `npm run validate`: the figures of docs/validation.md, from seeded simulations. Fails where one misses its target. */
import { parseArgs } from 'node:util'
import { cross, distance, MAS, scaled, simulateNetwork, toGeocentric, type Vector3 } from '../solver/internal.js'
import { tryRealStations } from './real-stations.js'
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

const { values } = parseArgs({
  options: {
    networks: { type: 'string', default: '20' },
    seed: { type: 'string', default: '1' },
    project: { type: 'string' },
    published: { type: 'string' },
  },
})
const seeds = Array.from({ length: Number(values.networks) }, (_, i) => Number(values.seed) + i)
const NETWORK = { ...NOISY, permanentSites: 20, epochSites: 10, years: 6, campaigns: 5, campaignDays: 3, jumps: 6 }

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

console.log('| Simulated data | Measured | Target |\n|---|---|---|')
const ratios = {} as Ratios
const screened: ReturnType<typeof scoreScreening>[] = []
const jumps: ReturnType<typeof scoreJumps>[] = []
for (const seed of seeds) {
  const network = simulateNetwork({ ...NETWORK, seed, blunders: 0.005 })
  const result = await adjusted(network)
  addRatios(ratios, network, result)
  screened.push(scoreScreening(network, result))
  const jumping = withHiddenJumps({ ...NETWORK, seed, blunders: 0.005 })
  jumps.push(scoreJumps(jumping, await adjusted(jumping)))
}
for (const [name, all] of Object.entries(ratios).sort()) {
  const value = rms(all)
  const formal = name.includes('formal')
  report(
    `RMS of error over sigma: ${name}`,
    `${value.toFixed(2)} over ${all.length}`,
    formal ? '' : '0.8 to 1.25',
    formal || (value >= 0.8 && value <= 1.25),
  )
}
const { blunders, caught, good, wronged } = totals(screened)
report('Blunders of 40 mm rejected', share(caught, blunders), '98 %', caught >= 0.98 * blunders)
report('Good points rejected', share(wronged, good, 3), 'under 0.3 %', wronged < 0.003 * good)
const { across, acrossFound, up, upFound, falseProposals, siteYears } = totals(jumps)
report('Jumps of 6 mm across proposed within ten days', share(acrossFound, across), '90 %', acrossFound >= 0.9 * across)
report('Jumps of 20 mm up proposed within ten days', share(upFound, up), '90 %', upFound >= 0.9 * up)
report(
  'False proposals',
  `${falseProposals} in ${siteYears.toFixed(0)} site-years`,
  '1 in 20',
  20 * falseProposals <= siteYears,
)

for (const trouble of ['jump', 'swing'] as const) {
  const combined: number[] = []
  const fixed: number[] = []
  for (const seed of seeds) {
    const network = withRestlessTie({ ...NETWORK, seed }, trouble)
    combined.push(...errorsOfCombined(network, await adjusted(network)))
    fixed.push(...errorsWithFixedTies(network))
  }
  const [ours, usual] = [combined, fixed].map((errors) => 1000 * rms(errors)) as [number, number]
  report(
    `RMS error of epoch velocities across, with a ${trouble} at a tie`,
    `${ours.toFixed(2)} mm/yr`,
    `under the ${usual.toFixed(2)} of fixed ties`,
    ours < usual,
  )
}

const SITES = { seed: seeds[0], permanentSites: 30, epochSites: 0, campaigns: 0 }
const largest = (all: number[]): number => 1e9 * Math.max(...all.map(Math.abs))
const rotation: Vector3 = [-0.085, -0.519, 0.753]
const rigid = (await adjusted(moving((position) => cross(scaled(rotation, MAS), position), SITES))).deformation
const missed = distance(rigid.eulerPole!.rotation, rotation)
report("Eurasia's rotation: error of the pole", `${missed.toExponential(0)} mas/yr`, 'under 1e-5', missed < 1e-5)
const spurious = largest(rigid.strain.flatMap(({ greatest, least }) => [greatest, least]))
report('The same: largest strain rate', `${spurious.toFixed(3)} nanostrain/yr`, 'under 0.1', spurious < 0.1)
const centre = toGeocentric({ latitude: 49, longitude: 17, height: 0 })
const { strain } = (await adjusted(moving(straining(centre, [30e-9, -10e-9, 15e-9]), SITES))).deformation
const off = largest(strain.flatMap(({ greatest, least }) => [greatest - 35e-9, least + 15e-9]))
report(
  'Plane strain of +35 and −15 nanostrain/yr over 1,300 km: largest error',
  `${off.toFixed(2)} nanostrain/yr`,
  'under 1',
  off < 1,
)

if (values.project && values.published) {
  const mm = (enu: Vector3, decimals: number): string =>
    enu
      .slice(0, 2)
      .map((value) => (1000 * value).toFixed(decimals))
      .join(', ')
  const days = (epochs: string[]): string => epochs.map((epoch) => epoch.slice(0, 10)).join(', ')
  console.log('\n| Station | Less published | σ | Formal σ | Rejected | Found | Missed | Also proposed |')
  for (const site of await tryRealStations(values.project, values.published)) {
    const figures = [
      mm(site.difference, 2),
      mm(site.sigma, 2),
      mm(site.formalSigma, 3),
      `${(100 * site.rejected).toFixed(1)} %`,
    ]
    console.log(`| ${[site.code, ...figures, ...[site.found, site.missed, site.others].map(days)].join(' | ')} |`)
  }
}
