/** The sigmas of coordinates whose file gives none: those that the user states, or else assumed ones. */
import type { StatedSigmas } from '../domain/settings.js'
import type { Vector3 } from '../geodesy/vector.js'
import type { InputFile } from './input-file.js'

/** About the repeatability of a day of GNSS data. */
const ASSUMED: StatedSigmas = { horizontal: 2, vertical: 6 }

/** East, north and up in metres. The file gets a warning where they are assumed. */
export function statedOrAssumedSigmas(file: InputFile, stated: StatedSigmas | undefined): Vector3 {
  const { horizontal, vertical } = stated ?? ASSUMED
  if (!stated) {
    file.warn(
      `It has no sigmas, so ${horizontal} mm east and north and ${vertical} mm up are assumed. ` +
        'State your own as "sigmaMm" of the input, or on import (--sigma, or the field for sigmas in the app)',
    )
  }
  return [horizontal / 1000, horizontal / 1000, vertical / 1000]
}
