/** The grid of a continuous field, of a stored adjustment or of a published field, as a file. */
import * as z from 'zod'
import { complaint, GRID_FORMATS, GRID_WRITERS, keys, validate } from '../../solver/internal.js'
import type { Interpolator } from '../threads/interpolator.js'
import { fileNameOf, idText, viewShape } from './export-request.js'
import { storedFieldData, type FieldStore } from './stored-field-data.js'

const NUMBER = String.raw`\s*[-+]?\d+(\.\d+)?\s*`

const box = z
  .string()
  .regex(
    new RegExp(`^(${NUMBER},){3}${NUMBER}$`),
    complaint('is no area', 'Give west, south, east and north, as in 5,43.5,16,49'),
  )
  .transform((text) => {
    const [west, south, east, north] = text.split(',').map(Number)
    return { west: west!, south: south!, east: east!, north: north! }
  })

const requestSchema = keys({
  format: z.enum(GRID_FORMATS),
  ...viewShape,
  field: idText.optional(),
  box: box.optional(),
  spacing: z.coerce.number().optional(),
})

export async function gridExport(
  store: FieldStore,
  interpolator: Interpolator,
  unchecked: unknown,
): Promise<{ fileName: string; text: string }> {
  const { format, box: area, spacing: spacingDeg, ...source } = validate(requestSchema, unchecked)
  const { name, data } = await storedFieldData(store, source)
  const field = await interpolator.fit(data)
  const grid = await interpolator.grid(field, { area, spacingDeg })
  return {
    fileName: fileNameOf(data.simulated, name, format.replace('-', '.')),
    text: GRID_WRITERS[format]({ ...field, grid }),
  }
}
