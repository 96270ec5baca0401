/** What goes into the import of one file. */
import type { FileRole, Installation, Origin, Point, StatedSigmas, Vector3 } from '../../../solver/internal.js'
import type { EventRecord } from '../event-records.js'
import type { Companion, DatasetKind, SolutionLayout } from '../rows.js'

/** What the user says about some files. What is left out is taken from the catalogue or from the files. */
export interface ImportOptions {
  role?: FileRole
  /** Of a list of events that a project turns down. */
  dismissed?: boolean
  kind?: DatasetKind
  /** The name of the campaign or permanent series. */
  dataset?: string
  helmert?: string
  removeConstraints?: boolean
  rename?: Record<string, string>
  frame?: string
  /** For series of offsets, by site code. */
  positions?: Record<string, Vector3>
  /** For files without sigmas. */
  sigmaMm?: StatedSigmas
  /** Set on a project's reference and its companions, which belong together whatever their names. */
  ofProject?: boolean
  /** Set for a project's files, which say all there is to say about them, even about one that is stored already. */
  project?: { sites?: string[]; excludeSites: string[] }
}

export interface Source {
  name: string
  path: string
  options: ImportOptions
}

export interface SolutionHeader {
  role: 'solution'
  layout: SolutionLayout
  epoch: number
  firstEpoch: number
  lastEpoch: number
  points: number
  simulated: boolean
  /** The first point of each monument. */
  sites: Point[]
  /** Whether it is a table with few rows for each site, as a campaign's is. */
  sparse: boolean
  /** Of a series of offsets: the places that it was read with. */
  positions?: Record<string, Vector3>
  equipment: Installation[]
}

export interface ReferenceHeader {
  role: 'reference' | 'field'
  siteCodes: string[]
  frame?: string
  places: Record<string, Vector3>
}

export interface CompanionHeader {
  role: 'companion'
  kind: Companion['kind']
  siteCount: number
  frame?: string
}

export interface EventList {
  role: 'events'
  origin: Origin
  events: Arrival[]
  equipment: Installation[]
}

/** An event as a file brings it. */
export interface Arrival extends Omit<EventRecord, 'id'> {
  state: 'ACCEPTED' | 'PROPOSED' | 'DISMISSED'
  /** Where its time is known only to lie between this and `epoch`. */
  notBefore?: number
  setUpOnly?: boolean
}

export type Content = SolutionHeader | ReferenceHeader | CompanionHeader | EventList

/** A file that has been read through without a fault. */
export interface Described<Kind extends Content = Content> extends Source {
  sha256: string
  contentSha256: string
  bytes: number
  warnings: string[]
  content: Kind
}

/** The files of one import. */
export interface Batch {
  /** How many are network solutions. */
  networks: number
  /** The solutions stored so far, which do not supersede each other. */
  solutionIds: Set<number>
  /** Of the project's reference, once that is stored. */
  referenceId?: number
}

export const isSelected = ({ project }: ImportOptions, site: string): boolean =>
  !project || ((project.sites?.includes(site) ?? true) && !project.excludeSites.includes(site))
