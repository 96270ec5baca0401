/**
 * A solution's transformation takes up part of one site's step, and so puts steps into the series of all others. If r is
 * the share of a motion that stays with a site, then at most √((1 − r₁)(1 − r₂)) of one site's motion shows at another.
 * What lies within that bound waits until the network has been stacked with the stronger event, which ends the leak.
 */
import { DAY_MS, type Epoch } from '../../../geodesy/time.js'
import { norm, vector3 } from '../../../geodesy/vector.js'
import type { SearchedSite } from './searched-sites.js'
import { firstFrom, type Finding } from './series/findings.js'

/** The bound holds for equal weights. */
const BOUND_MARGIN = 1.3
/** A finding may be a leak and some noise if the bound reaches this share of it, in units of its sigmas. */
const EXPLAINED_SHARE = 0.5
/** A weak step may be dated this many points and days off. */
const NEAR_POINTS = 30
const NEAR_MS = 30 * DAY_MS
/** If nearly all sites had a step at one time, nothing would tell it from a change of the transformations. */
const LARGEST_STEPPING_SHARE = 2 / 3
const FEWEST_STEADY_SITES = 3
/** The shares are kept in single precision. */
const ROUNDING = 1e-5

interface Entry {
  site: SearchedSite
  finding: Finding
  /** 1 − r, at most. */
  absorbed: number
  /** The times at which its edges may lie. */
  from: Epoch
  to: Epoch
}

export interface Sorted {
  /** For each site. */
  kept: Finding[][]
  /** Whether stacking the network with those may show more. */
  isWaiting: boolean
}

/** `modelled` are the findings that the network has been stacked with, and which therefore leak no more. */
export function withoutLeaks(
  sites: readonly SearchedSite[],
  findings: readonly Finding[][],
  modelled: ReadonlyMap<string, readonly Finding[]>,
): Sorted {
  const entries = sites.flatMap((site, s) => findings[s]!.map((finding) => entryOf(site, finding)))
  const taken: Entry[] = []
  const leaking: Entry[] = []
  let isWaiting = false
  for (const entry of entries.sort((a, b) => b.finding.squares - a.finding.squares)) {
    const isModelled = modelled.get(entry.site.code)?.some((other) => isSame(other, entry))
    if (!isModelled && mayBeLeak(entry, leaking)) {
      isWaiting = true
      continue
    }
    if (leavesTooFewSteady(entry, taken, sites)) continue
    taken.push(entry)
    if (!isModelled && entry.absorbed > 0) leaking.push(entry)
  }
  const isTaken = new Set(taken.map(({ finding }) => finding))
  return { kept: findings.map((own) => withoutOrphans(own, isTaken)), isWaiting }
}

/** A relaxation goes with its step. */
const withoutOrphans = (own: readonly Finding[], isTaken: ReadonlySet<Finding>): Finding[] =>
  own.filter(
    (finding) =>
      isTaken.has(finding) &&
      (finding.kind !== 'log' ||
        own.every((step) => step.kind !== 'step' || step.epoch !== finding.epoch || isTaken.has(step))),
  )

const absorbedAt = (site: SearchedSite, epoch: Epoch): number => 1 - Math.min(...site.redundancyAt(epoch))

/** Whether the site's solutions have a transformation at that time. */
export const isTransformed = (site: SearchedSite, epoch: Epoch): boolean => absorbedAt(site, epoch) > ROUNDING

function entryOf(site: SearchedSite, finding: Finding): Entry {
  const { epochs } = site.series
  const end = finding.kind === 'exclude' ? finding.end : finding.epoch
  const first = firstFrom(epochs, finding.epoch)
  const last = firstFrom(epochs, end)
  return {
    site,
    finding,
    absorbed: isTransformed(site, finding.epoch) ? absorbedAt(site, finding.epoch) : 0,
    from: Math.min(
      epochs[Math.max(0, first - 2)]!,
      Math.max(finding.epoch - NEAR_MS, epochs[first - NEAR_POINTS] ?? -Infinity),
    ),
    to: Math.max(epochs[last + 1] ?? end, Math.min(end + NEAR_MS, epochs[last + NEAR_POINTS] ?? Infinity)),
  }
}

const isSame = (finding: Finding, entry: Entry): boolean =>
  finding.kind === entry.finding.kind && finding.epoch >= entry.from && finding.epoch <= entry.to

function mayBeLeak({ site, finding, absorbed, from, to }: Entry, leaking: readonly Entry[]): boolean {
  let bound = 0
  for (const other of leaking) {
    const end = other.finding.kind === 'exclude' ? other.finding.end : other.finding.epoch
    if (
      other.site === site ||
      (finding.kind === 'log' && other.finding.kind !== 'log') ||
      other.finding.epoch > to ||
      end < from
    )
      continue
    const share = other.site.redundancyAt(other.finding.epoch)
    const motion = norm(vector3((a) => other.finding.size[a]! / share[a]! / finding.sigma[a]!))
    // A stretch that grows or fades reaches twice its mean.
    const peak = other.finding.kind === 'exclude' && other.finding.shape !== 'level' ? 2 : 1
    bound += BOUND_MARGIN * Math.sqrt(absorbed * other.absorbed) * peak * motion
  }
  return bound > EXPLAINED_SHARE * Math.sqrt(finding.squares)
}

function leavesTooFewSteady(
  { site, finding, absorbed }: Entry,
  taken: readonly Entry[],
  sites: readonly SearchedSite[],
): boolean {
  if (absorbed === 0 || finding.kind === 'log') return false
  const isThen = ({ series: { epochs } }: SearchedSite, epoch: Epoch): boolean =>
    firstFrom(epochs, epoch) === firstFrom(epochs, finding.epoch)
  const present = sites.filter(
    (other) =>
      other.series.epochs[0]! < finding.epoch &&
      other.series.epochs.at(-1)! > finding.epoch &&
      isTransformed(other, finding.epoch),
  )
  const stepping = present.filter(
    (other) =>
      other === site ||
      other.series.declaredEpochs.some((epoch) => isThen(other, epoch)) ||
      taken.some((entry) => entry.site === other && isThen(other, entry.finding.epoch)),
  )
  const most = Math.max(1, Math.min(LARGEST_STEPPING_SHARE * present.length, present.length - FEWEST_STEADY_SITES))
  return stepping.length > most
}
