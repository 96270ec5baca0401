import { DAY_MS, plateVelocity, plus, Random, toDecimalYear, toGeocentric, yearsBetween } from '../solver/internal.js'

const START = Date.UTC(1995, 0, 1, 12)

export const codeOf = (site: number): string => String(site).padStart(4, '0')

/** A simulated txyz2 series with white noise, somewhere in Europe. */
export function seriesText(site: number, rows: number, intervalDays: number): string {
  const random = new Random(site, 'series')
  const position = toGeocentric({ latitude: random.between(40, 58), longitude: random.between(0, 30), height: 100 })
  const velocity = plateVelocity('EURASIA', position)
  return Array.from({ length: rows }, (_, i) => {
    const epoch = START + i * intervalDays * DAY_MS
    const [, day = '', month = '', year = ''] = new Date(epoch).toUTCString().split(' ')
    const xyz = plus(plus(position, velocity, yearsBetween(START, epoch)), random.normalVector([0.002, 0.002, 0.002]))
    const date = `${year.slice(2)}${month.toUpperCase()}${day} ${toDecimalYear(epoch).toFixed(4)}`
    return `${codeOf(site)} ${date} ${xyz.map((value) => value.toFixed(5)).join(' ')} 0.002 0.002 0.002 0 0 0 0\n`
  }).join('')
}
