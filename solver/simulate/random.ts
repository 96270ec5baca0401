import { randomLcg, randomNormal } from 'd3-random'
import { createHash } from 'node:crypto'
import { vector3, type Vector3 } from '../geodesy/vector.js'

/** A seeded stream of numbers. Each purpose has its own, so that one option leaves the other draws as they were. */
export class Random {
  readonly uniform: () => number
  readonly normal: () => number

  constructor(seed: number, purpose: string) {
    this.uniform = randomLcg(createHash('sha1').update(`${seed} ${purpose}`).digest().readUInt32LE() / 2 ** 32)
    this.normal = randomNormal.source(this.uniform)()
  }

  between(low: number, high: number): number {
    return low + (high - low) * this.uniform()
  }

  normalVector(sigmas: Vector3): Vector3 {
    return vector3((axis) => sigmas[axis]! * this.normal())
  }

  shuffled<Item>(items: readonly Item[]): Item[] {
    return items
      .map((item) => ({ item, rank: this.uniform() }))
      .sort((a, b) => a.rank - b.rank)
      .map(({ item }) => item)
  }
}
