/** Steps at many sites on one day have one cause: an earthquake, or a change in the processing. */
import { DAY_MS, type Epoch } from '../../../geodesy/time.js'
import type { SearchedSite } from './searched-sites.js'
import { firstFrom, type Finding, type NearStep, type Step } from './series/findings.js'

/** The steps of one cause are dated within this time of its day, or in a gap around it. */
const TOLERANCE_MS = 2 * DAY_MS
/** A step in a longer gap could have any cause. */
const LONGEST_GAP_MS = 30 * DAY_MS
const FEWEST_SITES = 3
const SUSPECT_SHARE = 0.4
/** So many coincidences are expected by chance in a whole network. */
const FALSE_ALARMS = 0.02

export interface StepGroup {
  epoch: Epoch
  members: { site: SearchedSite; step: Step }[]
}

/** By epoch. `findings` are those of each site. */
export function groupSteps(sites: readonly SearchedSite[], findings: readonly (readonly Finding[])[]): StepGroup[] {
  let open = sites.flatMap((site, s) =>
    findings[s]!.flatMap((step) => {
      if (step.kind !== 'step') return []
      const { epochs } = site.series
      const before = Math.max(epochs[firstFrom(epochs, step.epoch) - 1] ?? -Infinity, step.epoch - LONGEST_GAP_MS)
      return { site, step, from: before - TOLERANCE_MS, to: step.epoch + TOLERANCE_MS }
    }),
  )
  const stepCount = open.length
  const windowsMs = open.reduce((total, { from, to }) => total + to - from, 0)
  const spansMs = sites.reduce((total, { series: { epochs } }) => total + epochs.at(-1)! - epochs[0]!, 0)
  const membersAt = (epoch: Epoch) => [
    ...new Map(open.filter(({ from, to }) => from <= epoch && epoch <= to).map((one) => [one.site, one])).values(),
  ]

  const groups: StepGroup[] = []
  // The strongest step has the best date.
  for (const { step } of open.toSorted((a, b) => b.step.squares - a.step.squares)) {
    const members = membersAt(step.epoch)
    if (members.length < FEWEST_SITES || !members.some((member) => member.step === step)) continue
    const byChance = (presentAt(step.epoch, sites).length * windowsMs) / spansMs
    if (stepCount * poissonTail(byChance, members.length - 1) > FALSE_ALARMS) continue
    groups.push({ epoch: step.epoch, members: members.map((member) => ({ site: member.site, step: member.step })) })
    open = open.filter((one) => !members.includes(one))
  }
  return groups.sort((a, b) => a.epoch - b.epoch)
}

/**
 * The days on which a good part of the sites has a step, or nearly so. A change in the processing may move all sites by
 * less than it takes to find a step at any one.
 */
export function suspectDays(
  sites: readonly SearchedSite[],
  results: readonly { findings: readonly Finding[]; nearSteps: readonly NearStep[] }[],
): Epoch[] {
  const windows = results.map(({ findings, nearSteps }, s) => {
    const { epochs } = sites[s]!.series
    const steps = findings.flatMap(({ kind, epoch }) => (kind === 'step' ? firstFrom(epochs, epoch) : []))
    return [...nearSteps, ...steps.map((i) => ({ after: epochs[i - 1]!, until: epochs[i]! }))]
  })
  const seeds = results.flatMap(({ findings }) => findings.flatMap(({ kind, epoch }) => (kind === 'step' ? epoch : [])))
  const counted = [...new Set(seeds)].map((epoch) => {
    const count = windows.filter((own) => own.some(({ after, until }) => after < epoch && epoch <= until)).length
    return { epoch, count }
  })
  const days: Epoch[] = []
  for (const { epoch, count } of counted.sort((a, b) => b.count - a.count || a.epoch - b.epoch)) {
    if (count < Math.max(FEWEST_SITES, SUSPECT_SHARE * presentAt(epoch, sites).length)) continue
    if (days.every((day) => Math.abs(day - epoch) > LONGEST_GAP_MS)) days.push(epoch)
  }
  return days
}

const presentAt = (epoch: Epoch, sites: readonly SearchedSite[]): SearchedSite[] =>
  sites.filter(({ series: { epochs } }) => epochs[0]! < epoch && epochs.at(-1)! > epoch)

/** The probability of at least `count` occurrences. */
function poissonTail(mean: number, count: number): number {
  let term = Math.exp(-mean)
  let below = 0
  for (let i = 0; i < count; i++) {
    below += term
    term *= mean / (i + 1)
  }
  return 1 - below
}
