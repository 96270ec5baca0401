/** The pole, the strain rates or a profile of a stored adjustment, as a file. */
import * as z from 'zod'
import {
  complaint,
  keys,
  poleTable,
  profileShape,
  profileTable,
  sitesNamed,
  strainTable,
  validate,
  VelocityField,
} from '../../solver/internal.js'
import type { Results } from '../catalogue/results.js'
import { refuse } from '../catalogue/rows.js'
import type { Threads } from '../threads/threads.js'
import { fileNameOf, resultsNamed, textList, viewShape, type Store } from './export-request.js'
import { deformationAt, fieldSourceOf } from './stored-field.js'

export const DEFORMATION_FORMATS = ['pole', 'strain', 'profile'] as const

const NUMBER = String.raw`\s*[-+]?\d+(\.\d+)?\s*`

const place = z
  .string()
  .regex(new RegExp(`^${NUMBER},${NUMBER}$`), complaint('is no place', 'Give latitude and longitude, as in 44.1,-15.3'))
  .transform((text) => {
    const [latitude, longitude] = text.split(',').map(Number)
    return { latitude, longitude }
  })

const requestSchema = keys({
  format: z.enum(DEFORMATION_FORMATS),
  ...viewShape,
  triangles: textList.optional(),
  from: place.optional(),
  to: place.optional(),
  halfWidthKm: z.coerce.number().optional(),
})

export async function deformationExport(
  store: Store & { threads: Threads },
  unchecked: unknown,
): Promise<{ fileName: string; text: string }> {
  const request = validate(requestSchema, unchecked)
  const results = await resultsNamed(store, request.adjustment)
  return {
    fileName: fileNameOf(results.summary.simulated, `adjustment-${results.adjustmentId}`, `${request.format}.csv`),
    text: await tableOf(store.threads, results, request),
  }
}

async function tableOf(threads: Threads, results: Results, request: z.output<typeof requestSchema>): Promise<string> {
  const field = await VelocityField.of(fieldSourceOf(results), request)
  const wanted = request.sites && new Set(sitesNamed(results.estimates, request.sites))
  const sites = [...results.estimates.values()].filter((site) => wanted?.has(site) ?? true)
  const circumstances = { epoch: field.epoch, frame: field.frame, simulated: results.summary.simulated }
  switch (request.format) {
    case 'pole': {
      const { pole } = field
      if (!pole) throw refuse('No sites are named for the pole', 'Name two or more in "poleSites" (--pole-sites)')
      return poleTable(pole, circumstances)
    }
    case 'strain': {
      const { strain } = await deformationAt(threads, results, sites, field.epoch)
      const chosen = request.triangles && new Set(request.triangles)
      const triangles = strain.filter((triangle) => chosen?.has(triangle.sites.join(' ')) ?? true)
      return strainTable(triangles, { ...circumstances, frame: results.summary.frame })
    }
    case 'profile': {
      const { from, to, halfWidthKm } = request
      const line = validate(keys(profileShape), { from, to, halfWidthKm })
      return profileTable(await field.profileOf(line, sites), { ...circumstances, frame: field.label })
    }
  }
}
