/** Hands a published velocity field to the reader of its format. `name` labels it in messages and results. */
import { toGeodetic } from '../geodesy/ellipsoid.js'
import { LocalFrame } from '../geodesy/local-frame.js'
import { diagonalBlocks } from '../linalg/blocks.js'
import type { PublishedVelocity } from '../domain/records.js'
import { formatOf } from './detect.js'
import { frameOfFile } from './file-frame.js'
import type { PublishedField } from './format.js'
import { InputFile } from './input-file.js'
import { readReference, type ReferenceOptions } from './read-reference.js'

/** Reads the velocities of a reference or of a table in any format. */
export function readField(name: string, bytes: Uint8Array, options?: ReferenceOptions): PublishedField {
  const file = new InputFile(name, bytes)
  const read = formatOf(file)?.read.field
  if (read) {
    const field = read(file)
    return { ...field, frame: options?.frame ?? frameOfFile(file, field.frame) }
  }
  const {
    segments,
    velocityCovariance,
    frame,
    simulated = false,
    warnings = [],
  } = readReference(name, file.bytes, options)
  const blocks = diagonalBlocks(velocityCovariance)
  const velocities = segments
    .filter(({ velocity }) => velocity)
    .map(({ site: code, position, velocity, start }, i): PublishedVelocity => {
      const local = new LocalFrame(position)
      return {
        code,
        start,
        ...toGeodetic(position),
        enu: local.toEnu(velocity!),
        covarianceEnu: local.covarianceToEnu(blocks, 9 * i),
      }
    })
  return { velocities, frame, simulated, warnings }
}
