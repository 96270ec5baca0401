/** Hands a published solution or field to the reader of its format. `name` labels it in messages and results. */
import { toGeodetic } from '../geodesy/ellipsoid.js'
import { frameIn, frameNamed } from '../geodesy/frames.js'
import { LocalFrame } from '../geodesy/local-frame.js'
import { diagonalBlocks } from '../linalg/blocks.js'
import type { PostSeismicTerm, PublishedVelocity, Reference } from '../domain/records.js'
import { detectFormat, wrongFormat } from './detect.js'
import { baseName, InputFile } from './input-file.js'
import { readBerneseReference, readBerneseTable, VEL_HEADER } from './references/bernese.js'
import { readGlobk } from './references/globk.js'
import { readSsc } from './references/ssc.js'
import { Sinex } from './sinex/blocks.js'
import { readParameters } from './sinex/parameters.js'
import { postSeismicTerms } from './sinex/post-seismic.js'
import { readSinexReference } from './sinex/reference.js'

export interface ReferenceOptions {
  /** The Bernese VEL file of a CRD file, and post-seismic models. */
  companions?: readonly { name: string; bytes: Uint8Array }[]
  /** Also read the covariance of all positions and velocities of a SINEX file. */
  covariance?: boolean
  /** Default: the one that the file or its name gives. */
  frame?: string
}

/** Reads the positions and velocities of a SINEX file, an SSC table or a Bernese CRD file. */
export function readReference(name: string, bytes: Uint8Array, options: ReferenceOptions = {}): Reference {
  const file = new InputFile(name, bytes)
  const format = detectFormat(file)
  const companions = (options.companions ?? []).map((companion) => new InputFile(companion.name, companion.bytes))
  const velocityFile =
    format === 'bernese-crd' ? companions.find((other) => detectFormat(other) === 'bernese-vel') : undefined
  const reference =
    format === 'sinex'
      ? readSinexReference(new Sinex(file), options.covariance)
      : format === 'ssc'
        ? readSsc(file)
        : format === 'bernese-crd'
          ? readBerneseReference(file, velocityFile)
          : undefined
  if (!reference) throw wrongFormat(file, 'a reference with positions')
  const frame = options.frame ?? reference.frame ?? frameInName(name)

  const models = companions.filter((other) => other !== velocityFile)
  for (const model of models) {
    const [own, wanted] = [frameInName(model.name), frame].map((text) => frameNamed(text ?? ''))
    if (own && wanted && own !== wanted) {
      const cause = `By its name this model belongs to ${own}, and the velocities of ${name} to ${wanted}`
      throw model.error({ cause, remedy: 'Use the post-seismic model that was published with the reference' })
    }
  }
  return { ...reference, frame, postSeismic: [...(reference.postSeismic ?? []), ...models.flatMap(readPostSeismic)] }
}

export const frameInName = (name: string): string | undefined => frameIn(baseName(name))

export function readPostSeismic(file: InputFile): PostSeismicTerm[] {
  const terms =
    detectFormat(file) === 'sinex' ? postSeismicTerms(readParameters(new Sinex(file), 'SOLUTION/ESTIMATE')) : []
  if (terms.length > 0) return terms
  const cause = 'The file is neither a post-seismic model nor the VEL file of a Bernese CRD file'
  throw file.error({ line: 1, cause, remedy: 'Name one file with positions first, and only those two kinds after it' })
}

/** What a companion holds by itself. */
export function readCompanion(file: InputFile): {
  kind: 'velocities' | 'post-seismic'
  records: { site: string; epoch?: number }[]
} {
  return detectFormat(file) === 'bernese-vel'
    ? { kind: 'velocities', records: readBerneseTable(file, VEL_HEADER).rows }
    : { kind: 'post-seismic', records: readPostSeismic(file) }
}

export interface PublishedField {
  /** A site with several segments is there once for each, in order of time. */
  velocities: PublishedVelocity[]
  frame?: string
  simulated: boolean
  warnings: string[]
}

/** Reads the velocities of a reference or of a GLOBK table. */
export function readField(name: string, bytes: Uint8Array, options?: ReferenceOptions): PublishedField {
  const file = new InputFile(name, bytes)
  if (detectFormat(file) === 'globk-vel') return { ...readGlobk(file), warnings: file.warnings }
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
