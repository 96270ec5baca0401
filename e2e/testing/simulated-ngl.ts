/** Simulated stations as the Nevada Geodetic Laboratory would publish them. */
import {
  dateOf,
  DAY_MS,
  LocalFrame,
  plateVelocity,
  plus,
  Random,
  toDecimalYear,
  toGeocentric,
  toGeodetic,
  yearsBetween,
  type Vector3,
} from '../../solver/internal.js'
import type { ArchiveFiles } from './stand-in.js'

export const NGL_PATHS = {
  stations: '/NGLStationPages/DataHoldings.txt',
  steps: '/NGLStationPages/steps.txt',
  midas: '/gps_timeseries/IGS20/midas/midas.IGS.txt',
  txyz2: (code: string) => `/gps_timeseries/IGS20/txyz/${code}.txyz2`,
  tenv3: (code: string) => `/gps_timeseries/IGS20/tenv3/IGS20/${code}.tenv3`,
}

const START = Date.UTC(2010, 0, 1, 12)
const WHITE_M: Vector3 = [0.001, 0.0012, 0.0035]
/** Gauss-Markov processes of equal variance at these correlation times are close to flicker noise. */
const CORRELATION_DAYS = [3, 30, 300]
const DAYS_BETWEEN_STEPS = 1500

const dayOf = (epoch: number): string => {
  const [, day = '', month = '', year = ''] = new Date(epoch).toUTCString().split(' ')
  return `${year.slice(2)}${month.toUpperCase()}${day}`
}

/** More days give the same rows and further ones. Two of three steps are in `steps`. */
export function simulatedStation(index: number, days: number) {
  const code = `S${String(index).padStart(3, '0')}`
  const random = new Random(index, 'NGL stand-in')
  const position = toGeocentric({ latitude: random.between(44, 54), longitude: random.between(8, 24), height: 300 })
  const local = new LocalFrame(position)
  const velocity = plus(plateVelocity('EURASIA', position), local.toXyz(random.normalVector([5e-4, 5e-4, 5e-4])))
  const annual = random.normalVector([0.001, 0.001, 0.003])
  let slow = CORRELATION_DAYS.map(() => random.normalVector(WHITE_M))
  let offset: Vector3 = [0, 0, 0]
  const rows: string[] = []
  const steps: string[] = []
  for (let day = 0; day < days; day++) {
    const epoch = START + day * DAY_MS
    const years = yearsBetween(START, epoch)
    slow = slow.map((state, i) => {
      const kept = Math.exp(-1 / CORRELATION_DAYS[i]!)
      return plus(plus([0, 0, 0], state, kept), random.normalVector(WHITE_M), Math.sqrt(1 - kept ** 2))
    })
    if (random.uniform() < 1 / DAYS_BETWEEN_STEPS) {
      offset = plus(offset, random.normalVector([0.004, 0.004, 0.01]))
      if (random.uniform() < 2 / 3) steps.push(`${code}  ${dayOf(epoch)}  1  Antenna_Type_Changed\n`)
    }
    if (day > 0 && random.uniform() < 0.03) continue
    const white = plus(offset, random.normalVector(WHITE_M), random.uniform() < 0.002 ? 15 : 1)
    const noise = slow.reduce((total, state) => plus(total, state, 0.6), white)
    const enu = plus(noise, annual, Math.sin(2 * Math.PI * years))
    const xyz = plus(plus(position, velocity, years), local.toXyz(enu)).map((value) => value.toExponential(14))
    const sigmas = [0.0024, 0.0013, 0.0028, 0.45, 0.45, 0.75, 0].map((value) => value.toExponential(14))
    rows.push(`${code} ${dayOf(epoch)} ${toDecimalYear(epoch).toFixed(4)} ${xyz.join(' ')} ${sigmas.join(' ')}\n`)
  }
  return { code, position, velocityEnu: local.toEnu(velocity), series: rows.join(''), steps: steps.join('') }
}

/** The row of DataHoldings.txt for a txyz2 series. */
export function holdingsRow(series: string): string {
  const rows = series.trimEnd().split('\n')
  const [code, , , ...numbers] = rows[0]!.split(/\s+/)
  const position = numbers.slice(0, 3).map(Number) as unknown as Vector3
  const { latitude, longitude, height } = toGeodetic(position)
  const dayIn = (row: string) => {
    const [, day = '', year = ''] = row.split(/\s+/)
    return dateOf(Date.parse(`${day.slice(5)} ${day.slice(2, 5)} ${year.slice(0, 4)} UTC`))
  }
  const place = [latitude, (longitude + 360) % 360, height, ...position].map((value) => value.toFixed(4))
  return `${code} ${place.join(' ')} ${dayIn(rows[0]!)} ${dayIn(rows.at(-1)!)} ${dayIn(rows.at(-1)!)} ${rows.length}\n`
}

export const HOLDINGS_HEADER = 'Sta Lat(deg) Long(deg) Hgt(m) X(m) Y(m) Z(m) Dtbeg Dtend Dtmod NumSol StaOrigName\n'

export function midasRow({ code, position, velocityEnu }: { code: string; position: Vector3; velocityEnu: Vector3 }) {
  const { latitude, longitude, height } = toGeodetic(position)
  const rates = velocityEnu.map((rate) => rate.toFixed(6)).join(' ')
  const unused = '0 0 0 0 0 0 0.001 0.001 0.003 0'
  return `${code} MIDAS5 2010.0 2025.0 15.0 5000 4900 9000 ${rates} 0.0002 0.0002 0.0006 ${unused} ${latitude} ${longitude - 360} ${height}\n`
}

export function simulatedNgl(count: number, days: number) {
  const stations = Array.from({ length: count }, (_, index) => simulatedStation(index, days))
  const files: ArchiveFiles = new Map(stations.map(({ code, series }) => [NGL_PATHS.txyz2(code), series]))
  files.set(NGL_PATHS.stations, HOLDINGS_HEADER + stations.map(({ series }) => holdingsRow(series)).join(''))
  files.set(NGL_PATHS.steps, `ELSE  12MAR04  1  Antenna_Type_Changed\n${stations.map(({ steps }) => steps).join('')}`)
  files.set(NGL_PATHS.midas, `# Simulated velocities\n${stations.map(midasRow).join('')}`)
  return { stations, files }
}
