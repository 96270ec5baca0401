/** A simulated network as the EUREF Permanent Network would publish it. */
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { DAY_MS, isoOf, simulateNetwork, toDecimalYear, writeSimulation } from '../../solver/internal.js'
import type { ArchiveFiles } from './stand-in.js'

const RELEASES = '/pub/product/referenceframe/latest/'
const sundayOf = (week: number) => Date.UTC(1980, 0, 6) + 7 * week * DAY_MS

export const EPN_PATHS = {
  multiYear: (lastDay = '2026115') => `${RELEASES}EUR0OPSSNX_1996001_${lastDay}_00U_SOL.SSC`,
  discontinuities: `${RELEASES}EPN_discontinuities.snx`,
  log: (id: string) => `/v1/sitelog/exportlog?id=${id}`,
  /** Every other week of the reprocessing lies in a subfolder. */
  weekly(week: number) {
    const year = new Date(sundayOf(week)).getUTCFullYear()
    const day = String(1 + (sundayOf(week) - Date.UTC(year, 0)) / DAY_MS).padStart(3, '0')
    const start = week >= 2238 ? 'EUR0OPS' : week % 2 ? 'repro3/EUR0E03' : 'EUR0E03'
    return `/root_ftp/EUREF/products/${week}/${start}SNX_${year}${day}0000_07D_07D_SOL.SNX.gz`
  },
}

const siteLog = (id: string) => `     ${id} Site Information Form (site log), simulated
1.   Site Identification of the GNSS Monument
     Nine Character ID        : ${id}
4.   GNSS Antenna Information
4.1  Antenna Type             : LEIAR25.R4      LEIT
     Serial Number            : 1
     Date Installed           : 2010-01-01T00:00Z
5.   Surveyed Local Ties
5.1  Tied Marker Name         : none
`

/** `scratch` is an empty folder. The multi-year solution names its sites with nine characters. */
export async function simulatedEpn(scratch: string, { firstWeek = 2234, weeks = 8, sites: permanentSites = 8 } = {}) {
  const start = isoOf(sundayOf(firstWeek))
  const years = (7 * weeks + 1) / 365.25
  const network = simulateNetwork({
    permanentSites,
    start,
    years,
    epochSites: 0,
    campaigns: 0,
    jumps: weeks > 20 ? 2 : 0,
  })
  await writeSimulation(network, scratch)
  const files: ArchiveFiles = new Map()
  for (const [i, name] of readdirSync(join(scratch, 'permanent')).sort().entries()) {
    const path = EPN_PATHS.weekly(firstWeek + i)
    files.set(path, gzipSync(readFileSync(join(scratch, 'permanent', name))))
    for (const other of [path.replace('_SOL.', '_CRD.'), path.replace('EUR0', 'BKG0')]) files.set(other, 'not wanted')
  }
  const rows = network.sites.map(({ code, position, velocity }, i) => {
    const domes = `${10_000 + i}M001`
    const numbers = (values: readonly number[]) =>
      `${values.map((value) => value.toFixed(5)).join(' ')} .0001 .0001 .0001`
    files.set(EPN_PATHS.log(`${code}00SIM`), siteLog(`${code}00SIM`))
    return `${domes} ${code} GPS ${code}00SIM ${numbers(position)}\n${domes}    ${numbers(velocity)}\n`
  })
  const title = `SIMULATED POSITIONS AT EPOCH ${toDecimalYear(network.referenceEpoch).toFixed(4)}\nDOMES NB. SITE NAME TECH. ID.\n`
  files.set(EPN_PATHS.multiYear(), title + rows.join(''))
  files.set(EPN_PATHS.multiYear().replace('.SSC', '_ETRF2000.SSC'), 'not wanted')
  const discontinuities = readFileSync(join(scratch, 'soln.snx'), 'utf8').replace('\n', '\n* Pecný\n')
  files.set(EPN_PATHS.discontinuities, Buffer.from(discontinuities, 'latin1'))
  return { network, files }
}
