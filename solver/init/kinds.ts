/** Whether a solution is permanent or a campaign's. */
import { BREAK_MS, isContinuous, MOSTLY_STATIONS, outlastsCampaigns, runsOf } from '../domain/continuity.js'
import type { InputKind } from '../domain/settings.js'
import type { Epoch } from '../geodesy/time.js'
import { addTo, groupBy } from '../support/group-by.js'
import { sitesOf, type SolutionFile } from './findings.js'

export interface KindChoice {
  kind: InputKind
  /** It completes "because ...". */
  reason: string
}

const NAMED: KindChoice = { kind: 'permanent', reason: 'the names say so' }
const UNBROKEN: KindChoice = { kind: 'permanent', reason: 'the sites are observed for months without a break' }
const VISITED: KindChoice = { kind: 'campaign', reason: 'some of the sites are observed only now and then' }
const ISOLATED: KindChoice = { kind: 'campaign', reason: 'the solutions cover no more than a season at a time' }

/** Files that differ only in their numbers, as the days of one product do. */
export const familyOf = ({ name }: SolutionFile): string => name.replace(/\.(gz|Z)$/, '').replace(/\d+/g, '#')

export function chooseKinds(solutions: readonly SolutionFile[]): Map<SolutionFile, KindChoice> {
  const { stations, revisited } = siteHabits(solutions)
  const networks = solutions.filter(({ layout }) => layout === 'network')
  const inLongRun = new Set([...groupBy(networks, familyOf).values()].flatMap(inLongRuns))

  const byContent = (solution: SolutionFile): KindChoice => {
    if (solution.layout === 'series') {
      const continuous = [...solution.epochsBySite.values()].filter(isContinuous)
      return continuous.length >= MOSTLY_STATIONS * solution.epochsBySite.size ? UNBROKEN : VISITED
    }
    const sites = sitesOf(solution)
    const known = sites.filter((site) => stations.has(site))
    if (known.length < MOSTLY_STATIONS * sites.length || sites.some((site) => revisited.has(site))) return VISITED
    return inLongRun.has(solution) ? UNBROKEN : ISOLATED
  }
  const choiceFor = (solution: SolutionFile): KindChoice => {
    const choice = byContent(solution)
    return choice.kind === 'campaign' && isNamedPermanent(solution) ? NAMED : choice
  }
  return new Map(solutions.map((solution) => [solution, choiceFor(solution)]))
}

/** "daily" and "weekly" do not count, since campaigns have daily solutions too. */
const isNamedPermanent = ({ name }: SolutionFile): boolean => /permanent/i.test(name) && !/campaign/i.test(name)

/** The sites that are ever observed without a break, and of the others those that are observed on several occasions. */
function siteHabits(solutions: readonly SolutionFile[]): { stations: Set<string>; revisited: Set<string> } {
  const observed = new Map<string, Epoch[][]>()
  for (const { epochsBySite } of solutions) for (const [site, epochs] of epochsBySite) addTo(observed, site, epochs)
  const stations = new Set<string>()
  const revisited = new Set<string>()
  for (const [site, epochs] of observed) {
    const runs = runsOf(epochs.flat(), BREAK_MS)
    if (runs.some(outlastsCampaigns)) stations.add(site)
    else if (runs.length > 1) revisited.add(site)
  }
  return { stations, revisited }
}

function inLongRuns(family: readonly SolutionFile[]): SolutionFile[] {
  const runs = runsOf(
    family.map(({ epoch }) => epoch),
    BREAK_MS,
  )
  const epochs = new Set(runs.filter(outlastsCampaigns).flat())
  return family.filter(({ epoch }) => epochs.has(epoch))
}
