import { toGeocentric, type Vector3 } from '../../solver/internal.js'
import type { Catalogue } from '../catalogue/catalogue.js'
import type { Described } from '../catalogue/import/types.js'
import { allReferences, referenceRecordOf } from '../catalogue/references.js'
import { findSites } from '../catalogue/sites.js'
import type { Threads } from '../threads/threads.js'

/** Where the catalogue, the other files of an import or a stored reference have these sites, in that order. */
export async function knownPlaces(
  catalogue: Catalogue,
  threads: Threads,
  files: readonly Described[],
  codes: string[],
): Promise<Map<string, Vector3>> {
  if (codes.length === 0) return new Map()
  const wanted = new Set(codes)
  const sites = (await findSites(catalogue, { codes })).filter(({ retired }) => !retired)
  const places = new Map(sites.map((site) => [site.code, toGeocentric(site)]))
  const offer = (site: string, position: Vector3): void => {
    if (wanted.has(site) && !places.has(site)) places.set(site, position)
  }
  for (const { content } of files) {
    if (content.role === 'solution') for (const { site, position } of content.sites) offer(site, position)
    if (content.role === 'reference')
      for (const [site, position] of Object.entries(content.places)) offer(site, position)
  }
  for (const { id, siteCodes, fieldOnly, withdrawn } of await allReferences(catalogue)) {
    if (fieldOnly || withdrawn || !siteCodes.some((code) => wanted.has(code) && !places.has(code))) continue
    const { segments } = await threads.run('reference', {
      dataFolder: catalogue.folder,
      reference: await referenceRecordOf(catalogue, id),
    })
    for (const { site, position } of segments) offer(site, position)
  }
  return places
}
