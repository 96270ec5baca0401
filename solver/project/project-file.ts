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
import { throwIfAny } from '../support/errors.js'
import { complaint, keys, validate, type Locator } from '../support/validation.js'
import { readDocument } from './document.js'
import { settingsFaults } from './settings-faults.js'

const path = z.string().min(1, complaint('is empty', 'Name a file'))
/** One text stands for a list of one. */
const asList = (value: unknown): unknown => (typeof value === 'string' ? [value] : value)
const paths = z.preprocess(asList, z.array(path))

export const projectSchema = keys({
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
  credit: z.preprocess(asList, settingsShape.credit).default([]),
  events: paths.default([]),
  dismissedEvents: paths.default([]),
  datum: keys({ ...datumShape, reference: paths.default([]), frame: frameSetting.optional() }).prefault({}),
})

export type ProjectFile = z.output<typeof projectSchema>

export function readProjectFile(name: string, bytes: Uint8Array): { project: ProjectFile; locate: Locator } {
  const { content, locate } = readDocument(new InputFile(name, bytes))
  const project = validate(projectSchema, content, locate)
  throwIfAny(settingsFaults(project, locate))
  return { project, locate }
}
