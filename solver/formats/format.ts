/** What the registry knows of a format, and what its readers take and give. */
import type { PlaceFinder } from '../domain/places.js'
import type { Installation, Origin, PublishedVelocity, Reference, SiteEvent, Solution } from '../domain/records.js'
import type { StatedSigmas } from '../domain/settings.js'
import type { InputFile } from './input-file.js'

/** A `companion` completes a reference: its velocities, or its post-seismic model. A `field` has velocities only. */
export type FileRole = 'solution' | 'reference' | 'events' | 'field' | 'companion'

/** The start of a file, by which its format is told. */
export interface Sample {
  file: InputFile
  text: string
  /** Whether the fields of any line pass the test. */
  someRow: (test: (fields: string[]) => boolean) => boolean
}

export interface SolutionOptions {
  /** Default true. */
  removeConstraints?: boolean
  /** For a series of offsets. */
  placeOf?: PlaceFinder
  /** For a file without sigmas, in mm. Default: assumed ones, with a warning. */
  sigmaMm?: StatedSigmas
  /**
   * May be asked once for an array of this length, which is overwritten with the covariance. A caller that keeps no
   * covariance can give the same array for each file, which spares a tenth of the time of an adjustment of 100 sites.
   */
  allocate?: (length: number) => Float64Array
}

export interface ReferenceParts {
  /** The Bernese VEL file of a CRD file. */
  velocityFile?: InputFile
  /** Also read the covariance of all positions and velocities. */
  covariance?: boolean
}

/** What a file tells of the sites' history. */
export interface History {
  steps?: SiteEvent[]
  remarks?: SiteEvent[]
  equipment?: Installation[]
  sites?: string[]
  /** Of what is not among `steps`, if it has equipment. */
  origin: Origin
}

export interface PublishedField {
  /** A site with several segments is there once for each, in order of time. */
  velocities: PublishedVelocity[]
  frame?: string
  simulated: boolean
  warnings: string[]
}

/** A reader for each use that a format can be put to. Every reference serves as a field too. */
export interface Readers {
  solution?: (file: InputFile, options: SolutionOptions) => Solution
  reference?: (file: InputFile, parts: ReferenceParts) => Reference
  events?: (file: InputFile) => History
  field?: (file: InputFile) => PublishedField
}

export interface FileFormat<Name extends string = string> {
  /** As `inspect` reports it. */
  name: Name
  /** As messages call it, with its article. */
  title: string
  /** What a file is for where nobody says. */
  role: FileRole | ((file: InputFile) => FileRole)
  detect: (sample: Sample) => boolean
  read: Readers
}
