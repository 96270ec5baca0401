import { InputError } from '../support/errors.js'
import type { Vector3 } from '../geodesy/vector.js'
import type { PlaceFinder } from './places.js'
import type { Reference, SiteEvent, Solution } from './records.js'
import {
  settingsSchema,
  type DatumMethod,
  type FullSettings,
  type InputSettings,
  type Settings,
  type StatedSigmas,
} from './settings.js'
import { validate } from '../support/validation.js'

/** A file that any thread can read as the input's `read` would. */
export interface InputSource {
  path: string
  name: string
  removeConstraints?: boolean
  /** For a series of offsets. */
  positions?: Record<string, Vector3>
  /** For a file without sigmas. */
  sigmaMm?: StatedSigmas
  /** In place of the one that the file names. */
  frame?: string
  /** With it the file is checked, and its weights can be cached. */
  sha256?: string
  /** Of its epochs. With it, an exclusion of other days leaves its cached weights valid. */
  span?: { first: number; last: number }
}

/** One solution, not yet read. */
export interface Input extends InputSettings {
  /**
   * Called when the solution's turn comes. The adjustment neither changes nor keeps what it returns. A series of offsets
   * whose site `placeOf` does not know yet is called once more, after all other inputs.
   */
  read(placeOf?: PlaceFinder): Solution | Promise<Solution>
  /** Where this is given, `read` is called only if the file fails. */
  source?: InputSource
  /** Single-station series share a daily transformation if they agree in this, and in `kind`, `name` and `helmert`. */
  fileSet?: number
}

/** Everything that an adjustment needs, wherever it is stored. */
export interface Problem {
  inputs: readonly Input[]
  events?: readonly SiteEvent[]
  /** Events that stay out of the model. Those that the data span come back among the result's proposals. */
  proposals?: readonly SiteEvent[]
  /** Events that the user has turned down. `autoEvents` takes in none like them, and they are not proposed again. */
  dismissed?: readonly SiteEvent[]
  reference?: Reference
  settings?: Settings
  /** Passed on to the result, ahead of the adjustment's own. */
  warnings?: readonly string[]
}

export type ResolvedSettings = FullSettings & { datum: { method: DatumMethod } }

export function resolveSettings({ settings = {}, reference }: Problem): ResolvedSettings {
  const full = validate(settingsSchema, settings)
  const method = full.datum.method ?? (reference ? 'minimum-constraints' : 'none')
  if (method !== 'none' && !reference) {
    throw new InputError({
      cause: `The datum method "${method}" has no reference`,
      remedy: 'Name a file with positions and velocities as "reference" in the datum',
    })
  }
  return { ...full, datum: { ...full.datum, method } }
}
