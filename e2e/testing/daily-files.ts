/** Small made-up files for tests of the import, which are never adjusted. */
import { writeSinex } from '../../solver/formats/sinex/write.js'
import { DAY_MS, dateOf, toGeocentric } from '../../solver/internal.js'
import { uncorrelated } from '../../solver/linalg/blocks.js'

export const epochOfDay = (day: number) => Date.UTC(2015, 0, 1, 12) + day * DAY_MS
export const codeOf = (site: number) => `S${String(site).padStart(3, '0')}`
const placeOf = (site: number, height = 100) => toGeocentric({ latitude: 40 + site / 50, longitude: site % 17, height })

/** `heights` and `domes` are by site. Files with different titles have different content. */
export function sinexOfDay(day: number, sites: number[], { title = 'Simulated', heights = {}, domes = {} } = {}) {
  const epoch = epochOfDay(day)
  const span = { start: epoch - DAY_MS / 2, end: epoch + DAY_MS / 2 }
  const segments = sites.map((site) => ({
    site: codeOf(site),
    domes: domes[site],
    description: 'Simulated',
    segment: 1,
    epoch,
    position: placeOf(site, heights[site]),
    ...span,
  }))
  const covariance = uncorrelated(sites.flatMap(() => [0.002, 0.002, 0.002]))
  return writeSinex({ agency: 'SIM', description: title, ...span }, segments, covariance)
}

export function seriesOf(site: number, days: number) {
  const rows = Array.from({ length: days }, (_, day) => [codeOf(site), dateOf(epochOfDay(day)), ...placeOf(site)])
  return `site,date,x,y,z,sx,sy,sz\n${rows.map((row) => `${row.join()},0.002,0.002,0.002\n`).join('')}`
}
