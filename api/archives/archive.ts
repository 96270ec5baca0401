/** What each archive provides, and what it works with. */
import type { ProjectComments, ProjectContent } from '../../solver/internal.js'
import type { Addresses } from './addresses.js'
import type { Inspector } from './content-checks.js'
import type { Downloader, WantedFile } from './downloader.js'
import type { FetchRequest } from './fetch-request.js'

export interface FetchContext {
  request: FetchRequest
  addresses: Addresses
  downloader: Downloader
  inspect: Inspector
}

/** What the folder holds of an archive once the downloads have ended. */
export interface Holdings {
  sites: string[]
  /** Undefined where there is nothing to adjust. */
  project?: { content: ProjectContent; comments: ProjectComments }
  /** The published velocities: their path in the folder, and their name in a catalogue. Both names state the frame. */
  field?: { path: string; name: string }
}

export interface FetchPlan {
  /** What was chosen, as a sentence without its full stop. */
  choice: string
  /** The files that are new or may have changed. */
  due: WantedFile[]
  /** In words: further files, which cannot be listed yet. */
  alsoDue?: string
  carryOut: () => Promise<Holdings>
}

export interface Archive {
  /** One line, which shows on the map and in the report. */
  credit: string
  /** Whether a file of this name in a catalogue is its table of published velocities. */
  isOwnField: (name: string) => boolean
  /** Finds out what is to be downloaded. Undefined where no station is left, for which the failures give the reason. */
  plan: (context: FetchContext) => Promise<FetchPlan | undefined>
}
