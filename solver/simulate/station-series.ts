/** Permanent solutions taken apart into one table for each station, which loses the covariance between stations. */
import { csvLines, type Cell } from '../formats/csv.js'
import { isoOf } from '../geodesy/time.js'
import { vector3 } from '../geodesy/vector.js'
import type { Solution } from '../domain/records.js'

const HEADINGS = ['site', 'epoch', 'x', 'y', 'z', 'sx (m)', 'sy (m)', 'sz (m)', 'rxy', 'rxz', 'ryz', 'simulated']

export class StationTables {
  private readonly rows = new Map<string, Cell[][]>()

  /** Takes a solution with a full covariance. */
  add({ points, covariance: { values } }: Solution): void {
    const order = 3 * points.length
    for (const [p, { site, epoch, position }] of points.entries()) {
      const element = (a: number, b: number): number => values[(3 * p + a) * order + 3 * p + b]!
      const sigmas = vector3((axis) => Math.sqrt(element(axis, axis)))
      const correlation = (a: number, b: number): number => element(a, b) / (sigmas[a]! * sigmas[b]!)
      const numbers = [...position, ...sigmas, correlation(0, 1), correlation(0, 2), correlation(1, 2)]
      const rows = this.rows.get(site) ?? []
      rows.push([site, isoOf(epoch), ...numbers.map((value) => Number(value.toFixed(7))), 'yes'])
      this.rows.set(site, rows)
    }
  }

  *tables(): Generator<{ site: string; text: string }> {
    for (const [site, rows] of this.rows) yield { site, text: csvLines([HEADINGS, ...rows]) }
  }
}
