/** Decides what a project does with each file that was found. */
import { ALL_SITES } from '../domain/event-scope.js'
import { frameNamed } from '../geodesy/frames.js'
import { farSites } from './far-sites.js'
import {
  passOver,
  sitesAmong,
  type EventsFile,
  type Finding,
  type PassedOver,
  type PostSeismicFile,
  type ReferenceFile,
  type SolutionFile,
} from './findings.js'
import type { FramePlan } from './frame-plan.js'
import { draftInputs, type DraftInput } from './inputs.js'

export interface Selection {
  inputs: DraftInput[]
  /** Those of all the inputs. */
  solutions: SolutionFile[]
  sites: ReadonlySet<string>
  excludedSites: string[]
  frame: FramePlan
  postSeismicModels: PostSeismicFile[]
  eventLists: EventsFile[]
  passedOver: PassedOver[]
}

const MODEL_WITHOUT_REFERENCE = 'A post-seismic model, but the project rests on no reference in its frame.'
const EVENTS_OF_OTHER_SITES = 'Events or equipment, but of no site that the solutions have.'

export function selectFiles(findings: readonly Finding[]): Selection {
  const withRole = <Role extends Finding['role']>(role: Role) =>
    findings.filter((finding): finding is Extract<Finding, { role: Role }> => finding.role === role)
  const { inputs, frame, passedOver: unusedSolutions } = draftInputs(withRole('solution'), withRole('reference'))
  const { reference } = frame
  const solutions = inputs.flatMap((input) => input.solutions)
  const sites = sitesAmong(solutions)
  const isOurs = (site: string): boolean => site === ALL_SITES || sites.has(site)
  const eventLists = withRole('events').filter((list) => list.sites.some(isOurs))
  const postSeismicModels = withRole('post-seismic').filter(
    (model) => reference && isSameFrame(model.frame, reference.frame),
  )

  const used = new Set<Finding | undefined>([reference, ...eventLists, ...postSeismicModels])
  const isUnused = (finding: Finding): boolean => !used.has(finding)
  const passedOver = [
    ...unusedSolutions,
    ...withRole('reference')
      .filter(isUnused)
      .map((one) => passOver(one, reasonAgainst(one, frame, sites))),
    ...withRole('post-seismic')
      .filter(isUnused)
      .map((one) => passOver(one, MODEL_WITHOUT_REFERENCE)),
    ...withRole('events')
      .filter(isUnused)
      .map((one) => passOver(one, EVENTS_OF_OTHER_SITES)),
    ...withRole('none'),
  ]
  return { inputs, solutions, sites, excludedSites: farSites(inputs), frame, postSeismicModels, eventLists, passedOver }
}

/** A model completes only the reference that it was published with. */
const isSameFrame = (one = '', other = ''): boolean => frameNamed(one) === frameNamed(other)

function reasonAgainst(reference: ReferenceFile, frame: FramePlan, sites: ReadonlySet<string>): string {
  if (!reference.sites.some((site) => sites.has(site)))
    return 'A reference, but with a velocity for no site that the solutions have.'
  if (frame.reference) return `A reference, but ${frame.reference.name} has at least as many of the stations.`
  if (frame.lacksReference) return 'A reference, but with a velocity for none of the permanent stations.'
  return 'A reference, which series and tables that are in a frame already do not need. Import it, to compare with it.'
}
