/** The keys of the project file. */
import * as z from 'zod'
import { InputFile } from '../formats/input-file.js'
import {
  datumShape,
  frameSetting,
  inputShape,
  positionsSetting,
  settingsShape,
  sigmasSetting,
} from '../domain/settings.js'
import { complaint, keys, validate, type Locator } from '../support/validation.js'
import { readDocument } from './document.js'

const path = z.string().min(1, complaint('is empty', 'Name a file'))
/** One path stands for a list of one. */
const paths = z.preprocess((value) => (typeof value === 'string' ? [value] : value), z.array(path))

const projectSchema = keys({
  ...settingsShape,
  inputs: z
    .array(
      keys({
        ...inputShape,
        files: paths.refine((files) => files.length > 0, complaint('is an empty list', 'Name some files')),
        removeConstraints: z.boolean().default(true),
        sigmaMm: sigmasSetting.optional(),
        positions: positionsSetting.optional(),
      }),
    )
    .min(1, complaint('is an empty list', 'Name at least one input')),
  events: paths.default([]),
  dismissedEvents: paths.default([]),
  datum: keys({ ...datumShape, reference: paths.default([]), frame: frameSetting.optional() }).prefault({}),
})

export type ProjectFile = z.output<typeof projectSchema>

export function readProjectFile(name: string, bytes: Uint8Array): { project: ProjectFile; locate: Locator } {
  const { content, locate } = readDocument(new InputFile(name, bytes))
  return { project: validate(projectSchema, content, locate), locate }
}
