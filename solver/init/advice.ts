/** What a drafted project lacks, and what its owner should check. Each check gives whole sentences, or nothing. */
import { VELOCITY_SPAN_YEARS } from '../adjust/model/terms.js'
import { isContinuous } from '../domain/continuity.js'
import type { InputKind } from '../domain/settings.js'
import { frameNamed } from '../geodesy/frames.js'
import { YEAR_MS } from '../geodesy/time.js'
import { groupBy } from '../support/group-by.js'
import { countOf, listOf } from '../support/wording.js'
import { FAR_KM } from './far-sites.js'
import { sitesAmong, sitesOf, spanAmong, type SolutionFile } from './findings.js'
import { familyOf } from './kinds.js'
import type { Selection } from './selection.js'

type Check = (selection: Selection) => string | undefined

const FEW_DATUM_SITES = 3

const ofKind = (wanted: InputKind, { inputs }: Selection): SolutionFile[] =>
  inputs.filter(({ kind }) => kind === wanted).flatMap(({ solutions }) => solutions)

const missingReference: Check = ({ frame }) => {
  if (!frame.lacksReference) return undefined
  return (
    'A reference is missing: positions and velocities of three or more of your sites, as SINEX, an SSC table, or a ' +
    'Bernese CRD with its VEL file. Until then the solutions are taken as delivered, and any change of their frame goes ' +
    'into the velocities. Put one into the folder (ITRF2020 or the EPN multi-year solution, say) and run this command ' +
    'again: "epochframe init FOLDER --force".'
  )
}

const unreadableFiles: Check = ({ passedOver }) => {
  const names = passedOver.filter(({ isUnreadable }) => isUnreadable).map(({ name }) => name)
  if (names.length === 0) return undefined
  return `${countOf(names.length, 'file')} could not be read: ${listOf(names)}. "epochframe inspect FILE" says why. Once one is mended, add it to the project.`
}

const thinReference: Check = ({ frame, sites }) => {
  const shared = frame.reference?.sites.filter((site) => sites.has(site))
  if (!shared || shared.length >= FEW_DATUM_SITES) return undefined
  return `Of your sites the reference has only ${listOf(shared)}, so any error there moves all the others. Prefer one that has three or more.`
}

const frameName: Check = ({ frame: { reference, framing } }) => {
  const names = reference ? [reference.frame] : [...framing].map(({ frame }) => frame)
  const stated = names.filter((name) => name !== undefined)
  const unknown = stated.filter((name) => !frameNamed(name))
  if (unknown.length > 0) return `The frame ${listOf(unknown)} cannot be transformed to any other.`
  if (stated.length === names.length) return undefined
  return (
    `The name of the frame is missing, since ${reference ? 'the reference states none' : 'not every file that defines it states one'}. ` +
    'Add a line such as "frame: ITRF2020", or velocities cannot be given relative to a plate or in another frame.'
  )
}

const missingPositions: Check = ({ solutions, sites, frame }) => {
  const placed = new Set([...sitesAmong(solutions.filter(({ places }) => places)), ...(frame.reference?.sites ?? [])])
  const unplaced = [...sites].filter((site) => !placed.has(site))
  if (unplaced.length === 0) return undefined
  return (
    `The position of ${listOf(unplaced)} is missing, since the series has offsets only. Add it to its input, as in ` +
    `"positions: { ${unplaced[0]!}: [latitude, longitude, height] }".`
  )
}

const shortSpan: Check = ({ solutions }) => {
  const { first, last } = spanAmong(solutions)
  if (last - first >= VELOCITY_SPAN_YEARS * YEAR_MS) return undefined
  return 'The data span under half a year, which gives positions but no velocities.'
}

const parallelProducts: Check = (selection) => {
  const productOf = (solution: SolutionFile): string => (solution.layout === 'series' ? '' : familyOf(solution))
  const products = [...groupBy(ofKind('permanent', selection), productOf).values()]
  for (const [i, one] of products.entries()) {
    const other = products.slice(i + 1).find((later) => overlap(one, later))
    if (!other) continue
    return (
      `Files like ${one[0]!.name} and ${other[0]!.name} cover the same stations at the same time. If they come from the ` +
      'same observations, as daily and weekly solutions do, take one of the two out, or those count twice.'
    )
  }
  return undefined
}

/** Whether two sets of files share most sites of the smaller one, for over half of the shorter one's time. */
function overlap(one: readonly SolutionFile[], other: readonly SolutionFile[]): boolean {
  const ours = sitesAmong(one)
  const theirs = sitesAmong(other)
  const common = [...ours].filter((site) => theirs.has(site))
  if (common.length <= Math.min(ours.size, theirs.size) / 2) return false
  const a = spanAmong(one)
  const b = spanAmong(other)
  const together = Math.min(a.last, b.last) - Math.max(a.first, b.first)
  return together > Math.min(a.last - a.first, b.last - b.first) / 2
}

const untiedCampaigns: Check = (selection) => {
  const stations = sitesAmong(ofKind('permanent', selection))
  const untied = ofKind('campaign', selection)
    .filter((solution) => solution.layout === 'network' && !sitesOf(solution).some((site) => stations.has(site)))
    .map(({ name }) => name)
  if (stations.size === 0 || untied.length === 0) return undefined
  return `No permanent station is in ${countOf(untied.length, 'campaign solution')}: ${listOf(untied, 3)}. Add the series of the tie stations.`
}

const stationsInCampaignTables: Check = (selection) => {
  const stations = ofKind('campaign', selection).flatMap(({ epochsBySite }) =>
    [...epochsBySite].filter(([, epochs]) => isContinuous(epochs)).map(([site]) => site),
  )
  if (stations.length === 0) return undefined
  return `A table of campaigns also has unbroken series, of ${listOf(stations)}. Move those to a file of their own, so that they get seasonal terms.`
}

const leftOutSites: Check = ({ excludedSites }) => {
  if (excludedSites.length === 0) return undefined
  return (
    `${excludedSites.length} sites of the campaigns are left out, as they lie over ${FAR_KM} km from every permanent ` +
    'station. Remove those that you want from "excludeSites".'
  )
}

const missingEvents: Check = ({ eventLists }) => {
  if (eventLists.length > 0) return undefined
  return (
    'There is no list of events or equipment. The adjustment finds the larger steps of stations by itself. Site logs, a ' +
    'discontinuity list or an events CSV under "events" give it the small ones, and those of epoch sites.'
  )
}

/** The weightiest first. */
const CHECKS = [
  missingReference,
  missingPositions,
  unreadableFiles,
  parallelProducts,
  untiedCampaigns,
  thinReference,
  shortSpan,
  stationsInCampaignTables,
  leftOutSites,
  frameName,
  missingEvents,
]

export const adviceOn = (selection: Selection): string[] => CHECKS.flatMap((check) => check(selection) ?? [])
