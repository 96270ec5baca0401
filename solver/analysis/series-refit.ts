/** A site's velocity, fitted again from its own series with other events. The transformations stay as they are. */
import { eventFunction, isModelled } from '../domain/event-functions.js'
import type { SiteEvent } from '../domain/records.js'
import type { Epoch } from '../geodesy/time.js'
import { vector3, type Vector3 } from '../geodesy/vector.js'
import { dot, invert, submatrix } from '../linalg/dense.js'
import { transitionsOf, type NoiseModel } from '../noise/noise-model.js'
import { filter } from '../noise/series-kernels.js'

export interface RefitPoint {
  epoch: Epoch
  valueEnu: Vector3
  /** Of its white noise. */
  varianceEnu: Vector3
}

/** A function depends on the others if they inflate the variance of its amplitude this many times. */
const DEPENDENT_INFLATION = 1e8

/** Of the functions, the first is the position's and the second the velocity's. */
const VELOCITY = 1

export interface RefitModel {
  /** The functions of time that every fit has: position, velocity and seasonal terms. */
  functions: (epoch: Epoch) => number[]
  /** All that any fit will ask for. */
  events: readonly SiteEvent[]
  /** The correlated noise of each component, under which the fit is made. */
  noise: readonly NoiseModel[]
}

/** Holds the normal equations of all functions and events, so that each choice of events costs one small inverse. */
export class SeriesRefit {
  private readonly columnOf = new Map<SiteEvent, number>()
  private readonly always: number[]
  /** For each component XᵀΣ⁻¹X, where the last column of X is the values. */
  private readonly products: Float64Array[]
  private readonly order: number

  /** The points are by epoch, and there is at least one. */
  constructor(points: readonly RefitPoint[], { functions, events, noise }: RefitModel) {
    const epochs = Float64Array.from(points, ({ epoch }) => epoch)
    const rows = points.map(({ epoch }) => functions(epoch))
    const columns = rows[0]!.map((_, k) => Float64Array.from(rows, (row) => row[k]!))
    this.always = [...columns.keys()]
    for (const event of events.filter(isModelled)) {
      this.columnOf.set(event, columns.length)
      columns.push(epochs.map((epoch) => eventFunction(event, epoch)))
    }
    this.order = columns.length + 1
    this.products = noise.map((model, axis) => {
      const variances = Float64Array.from(points, ({ varianceEnu }) => varianceEnu[axis]!)
      const values = Float64Array.from(points, ({ valueEnu }) => valueEnu[axis]!)
      return filter(transitionsOf(model, epochs), variances, [...columns, values], false).products
    })
  }

  /** As in the adjustment, an event that the data cannot determine is dropped. Null if they determine no velocity. */
  velocityWith(events: readonly SiteEvent[]): Vector3 | null {
    const wanted = events.flatMap((event) => this.columnOf.get(event) ?? [])
    const atOnce = this.solve([...this.always, ...wanted])
    if (atOnce) return atOnce
    const kept = [...this.always]
    for (const column of wanted) if (this.solve([...kept, column])) kept.push(column)
    return this.solve(kept)
  }

  private solve(columns: readonly number[]): Vector3 | null {
    const { order } = this
    const k = columns.length
    const velocity = vector3((axis) => {
      const products = this.products[axis]!
      const inverse = submatrix(products, order, columns)
      if (invert(inverse, k) >= 0) return NaN
      const inflations = columns.map((column, i) => inverse[i * k + i]! * products[column * order + column]!)
      if (!inflations.every((inflation) => inflation < DEPENDENT_INFLATION)) return NaN
      const rightSide = Float64Array.from(columns, (column) => products[column * order + order - 1]!)
      return dot(rightSide, inverse, VELOCITY * k)
    })
    return velocity.every(Number.isFinite) ? velocity : null
  }
}
