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
  /** Stores a new solution as if it had been excluded, by itself or with its campaign or series. */
  excluded?: 'alone' | 'with dataset'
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
  /** As the file names it. */
  frame?: string
  /** Those of the new codes that match a site of the file. */
  renamesUsed: Record<string, string>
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
  /** The sites that those observe for longer than a campaign can. */
  continuous: Set<string>
  /** Whether most of those observe mostly such sites. */
  isLongRun: boolean
  /** Sites that are permanent by so few solutions that this may be a mistake. */
  doubtful: Set<string>
  /** Whether the default settings will have a datum, on which the default transformation depends. */
  hasDatum: boolean
  /** The stored solutions that are still to get other site codes. */
  recoded: Set<number>
  /** The solutions stored so far, which do not supersede each other. */
  solutionIds: Set<number>
  /** Of the project's reference, once that is stored. */
  referenceId?: number
}

export const isSelected = ({ project }: ImportOptions, site: string): boolean =>
  !project || ((project.sites?.includes(site) ?? true) && !project.excludeSites.includes(site))

export const isSolution = (file: Described): file is Described<SolutionHeader> => file.content.role === 'solution'
