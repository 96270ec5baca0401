/** Hands a published solution to the reader of its format. `name` labels it in messages and results. */
import { isDeepStrictEqual } from 'node:util'
import { frameNamed } from '../geodesy/frames.js'
import { frameInFileName } from '../geodesy/stated-frames.js'
import type { PostSeismicTerm, Reference } from '../domain/records.js'
import { detectFormat, formatOf, wrongFormat } from './detect.js'
import { InputFile } from './input-file.js'
import { readBerneseTable, VEL_HEADER } from './references/bernese-table.js'
import { Sinex } from './sinex/blocks.js'
import { refuseSeasonalModel } from './sinex/other-content.js'
import { readParameters } from './sinex/parameters.js'
import { postSeismicTerms } from './sinex/post-seismic.js'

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
  const format = formatOf(file)
  const companions = (options.companions ?? []).map((companion) => new InputFile(companion.name, companion.bytes))
  const velocityFile =
    format?.name === 'bernese-crd' ? companions.find((other) => detectFormat(other) === 'bernese-vel') : undefined
  if (!format?.read.reference) throw wrongFormat(file, 'a reference with positions')
  const reference = format.read.reference(file, { velocityFile, covariance: options.covariance })
  const frame = options.frame ?? reference.frame ?? frameInName(name)

  const models = companions.filter((other) => other !== velocityFile)
  for (const model of models) {
    const own = frameNamed(frameInName(model.name) ?? '')
    const wanted = frameNamed(frame ?? '')
    if (own && wanted && own !== wanted) {
      const cause = `By its name this model belongs to ${own}, and the velocities of ${name} to ${wanted}`
      throw model.error({ cause, remedy: 'Use the post-seismic model that was published with the reference' })
    }
  }
  const added = models.flatMap(readPostSeismic)
  // Our own exports have their terms both in the solution and in a file beside it.
  const own = (reference.postSeismic ?? []).filter((term) => !added.some((other) => isDeepStrictEqual(term, other)))
  const postSeismic = [...own, ...added]
  const ofModels = models.flatMap((model) => model.warnings.map((warning) => `In ${model.name}: ${warning}`))
  return { ...reference, frame, postSeismic, warnings: [...(reference.warnings ?? []), ...ofModels] }
}

export const frameInName = (name: string): string | undefined => frameInFileName(name)

export function readPostSeismic(file: InputFile): PostSeismicTerm[] {
  const sinex = detectFormat(file) === 'sinex' ? new Sinex(file) : undefined
  if (sinex) refuseSeasonalModel(sinex)
  const terms = sinex ? postSeismicTerms(file, readParameters(sinex, 'SOLUTION/ESTIMATE')) : []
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
