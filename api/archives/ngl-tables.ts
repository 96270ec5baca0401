/** NGL's tables of all its stations: the holdings, the steps and the MIDAS velocities. */
import { distance, siteCode } from '../../solver/internal.js'
import { positionOf, STATION_CODE, type Place, type Station } from './stations.js'

export interface NglStation extends Station {
  /** Changes when its series does. */
  stamp: string
}

/** A table with more stations than this is cut to the area. */
const MOST_MIDAS_ROWS = 2000
const MIDAS_REACH_M = 200_000

const linesOf = (bytes: Buffer): string[] => bytes.toString('latin1').split(/\r\n?|\n/)
const fieldsOf = (line: string): string[] => line.trim().split(/\s+/)
const textOf = (lines: readonly string[]): string => lines.map((line) => `${line}\n`).join('')

/** DataHoldings.txt. A row that cannot be read, or whose code could not name a file, is passed over. */
export function readHoldings(bytes: Buffer): NglStation[] {
  const stations = linesOf(bytes).flatMap((line): NglStation[] => {
    const [name = '', latitude, longitude, , , , , first = '', last = '', changed, days] = fieldsOf(line)
    const station = {
      code: siteCode(name),
      latitude: Number(latitude),
      longitude: Number(longitude),
      firstEpoch: Date.parse(first),
      lastEpoch: Date.parse(last),
      days: Number(days),
      stamp: `${first} ${last} ${changed} ${days}`,
    }
    const numbers = [station.latitude, station.longitude, station.firstEpoch, station.lastEpoch, station.days]
    return STATION_CODE.test(station.code) && numbers.every(Number.isFinite) ? [station] : []
  })
  return [...new Map(stations.map((station) => [station.code, station])).values()]
}

/** The rows of these stations. The whole table would bring a catalogue the events of 20,000 others. */
export function stepsOf(bytes: Buffer, codes: readonly string[]): string {
  const wanted = new Set(codes)
  return textOf(linesOf(bytes).filter((line) => wanted.has(siteCode(fieldsOf(line)[0]!))))
}

/** The whole table if it is small, or else its rows of these stations and around them. */
export function midasAround(bytes: Buffer, codes: readonly string[]): string {
  const rows = linesOf(bytes)
    .filter((line) => line.trim() !== '')
    .map((line) => {
      const fields = fieldsOf(line)
      const place: Place = { latitude: Number(fields[24]), longitude: Number(fields[25]) }
      return { line, code: siteCode(fields[0]!), position: positionOf(place) }
    })
  const own = rows.filter(({ code }) => codes.includes(code))
  const isWanted = ({ line, position }: (typeof rows)[number]): boolean =>
    line.startsWith('#') || own.some((other) => distance(position, other.position) <= MIDAS_REACH_M)
  return textOf((rows.length <= MOST_MIDAS_ROWS ? rows : rows.filter(isWanted)).map(({ line }) => line))
}
