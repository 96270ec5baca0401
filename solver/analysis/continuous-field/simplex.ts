/** The minimum of a function of a few variables, by the method of Nelder and Mead (1965). */

export interface Vertex {
  point: number[]
  cost: number
}

const MOST_STEPS = 150

/** Starts with steps of 1 in each variable, and ends when the costs of the simplex lie within `tolerance`. */
export function minimiseBySimplex(costOf: (point: number[]) => number, start: number[], tolerance: number): Vertex {
  const vertexAt = (point: number[]): Vertex => ({ point, cost: costOf(point) })
  const between = (from: number[], to: number[], share: number): Vertex =>
    vertexAt(from.map((value, k) => value + share * (to[k]! - value)))
  const byCost = (vertices: Vertex[]): Vertex[] => vertices.toSorted((a, b) => a.cost - b.cost)

  let simplex = byCost([start, ...start.map((value, k) => start.with(k, value + 1))].map(vertexAt))
  for (let step = 0; step < MOST_STEPS; step++) {
    const best = simplex[0]!
    const worst = simplex.at(-1)!
    if (worst.cost - best.cost < tolerance) break
    const kept = simplex.slice(0, -1)
    const centre = start.map((_, k) => kept.reduce((total, { point }) => total + point[k]!, 0) / kept.length)
    const reflected = between(centre, worst.point, -1)
    const trials = [reflected]
    if (reflected.cost < best.cost) trials.push(between(centre, worst.point, -2))
    if (reflected.cost >= kept.at(-1)!.cost) trials.push(between(centre, worst.point, 0.5))
    const next = byCost(trials)[0]!
    simplex = byCost(
      next.cost < worst.cost ? [...kept, next] : simplex.map(({ point }) => between(best.point, point, 0.5)),
    )
  }
  return simplex[0]!
}
