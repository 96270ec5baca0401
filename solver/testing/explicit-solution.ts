/**
 * The model solved the long way, with no code of the solver's: every unknown has a column of the design matrix, the
 * transformations included, and the conditions border the normal matrix. Every event must be determinable, and a site
 * must have one epoch or a long span.
 */
const [DAY, RADIUS] = [86_400_000, 6_378_000]
const YEAR = 365.25 * DAY

const zeros = (n: number) => new Array(n).fill(0)
const iso = (epoch: number) => new Date(epoch).toISOString().replace('.000', '')

/** Gauss-Jordan with row pivoting. */
export function inverse(matrix: number[][]): number[][] {
  const n = matrix.length
  const rows = matrix.map((row, i) => new Float64Array([...row, ...zeros(n).fill(1, i, i + 1)]))
  for (let c = 0; c < n; c++) {
    let best = c
    for (let r = c; r < n; r++) if (Math.abs(rows[r][c]) > Math.abs(rows[best][c])) best = r
    ;[rows[c], rows[best]] = [rows[best], rows[c]]
    const pivot = (rows[c] = rows[c].map((value, _, row) => value / row[c]))
    for (const row of rows) {
      const factor = row === pivot ? 0 : row[c]
      if (factor !== 0) for (let j = c; j < 2 * n; j++) row[j] -= factor * pivot[j]
    }
  }
  return rows.map((row) => Array.from(row.subarray(n)))
}

export const squareOf = ({ form, values }, n = form === 'full' ? Math.sqrt(values.length) : values.length / 3) =>
  zeros(n).map((_, i) =>
    zeros(n).map((_, j) => {
      if (form === 'full') return values[i * n + j]
      return Math.floor(i / 3) === Math.floor(j / 3) ? values[3 * i + (j % 3)] : 0
    }),
  )

/** One displacement vector for each parameter; rotations and scale are in metres at the Earth's surface. */
export function helmertColumns(kinds: string, position: number[]): number[][] {
  const [x, y, z] = position.map((value) => value / RADIUS)
  // prettier-ignore
  const all = { T: [[1, 0, 0], [0, 1, 0], [0, 0, 1]], R: [[0, -z, y], [z, 0, -x], [-y, x, 0]], S: [[x, y, z]] }
  return [...kinds].flatMap((kind) => all[kind])
}

function delta(event, t: number): number {
  const dt = t - event.epoch
  if (dt < 0) return 0
  return {
    step: 1,
    pulse: t < event.end ? 1 : 0,
    ramp: t < event.end ? dt / (event.end - event.epoch) : 1,
    velocity: dt / YEAR,
    polynomial: (dt / YEAR) ** event.degree,
    log: Math.log(1 + dt / DAY / event.tauDays),
    exp: 1 - Math.exp(-dt / DAY / event.tauDays),
  }[event.kind]
}

export function explicitSolution({ inputs, events = [], reference = undefined, settings }) {
  const t0 = Date.parse(settings.referenceEpoch)
  const { periodsDays = [365.25, 182.625], inCampaigns = true } = settings.seasonal ?? {}
  const { method, parameters: datumKinds } = settings.datum
  const used = ({ site, epoch }) =>
    (settings.sites?.includes(site) ?? true) &&
    !events.some((e) => e.kind === 'exclude' && e.site === site && e.epoch <= epoch && epoch < e.end)

  let size = 0
  const allocate = (count: number) => (size += count) - count
  const seen = inputs.flatMap(({ kind, solution }) => solution.points.filter(used).map((point) => ({ ...point, kind })))
  const sites = [...new Set<string>(seen.map(({ site }) => site))].sort().map((code) => {
    const own = seen.filter(({ site }) => site === code)
    const permanent = own.some(({ kind }) => kind === 'permanent')
    const once = own.every(({ epoch }) => epoch === own[0].epoch)
    return {
      ...{ code, kind: permanent ? 'permanent' : 'epoch', x0: own[0].position, epoch: once ? own[0].epoch : t0 },
      position: allocate(3),
      velocity: once ? null : allocate(3),
      seasonal: (permanent ? periodsDays : []).map((periodDays) => ({
        periodDays,
        sin: allocate(3),
        cos: allocate(3),
      })),
      events: events
        .filter(({ site, kind }) => site === code && kind !== 'exclude')
        .sort((a, b) => a.epoch - b.epoch)
        .map((event) => ({ event, at: allocate(3) })),
    }
  })
  const siteBy = Object.fromEntries(sites.map((site) => [site.code, site]))
  const siteUnknowns = size

  // Each group is a set of correlated observations: sparse rows of A, the observations l, and their weight.
  const permanent = inputs.filter(({ kind }) => kind === 'permanent')
  const earliest = permanent.toSorted((a, b) => a.solution.points[0].epoch - b.solution.points[0].epoch)[0]
  const groups = inputs.map((input) => {
    const { kind, solution } = input
    const kinds = method === 'reference-velocities' && input === earliest ? '' : input.helmert
    const first = allocate(helmertColumns(kinds, [0, 0, 0]).length)
    const kept = solution.points.flatMap((point, p) =>
      used(point) ? [0, 1, 2].map((a) => ({ point, a, i: 3 * p + a })) : [],
    )
    const covariance = squareOf(solution.covariance)
    const rows = kept.map(({ point: { site: code, epoch: t }, a }) => {
      const site = siteBy[code]
      const row = [[site.position + a, 1]]
      if (site.velocity !== null) row.push([site.velocity + a, (t - t0) / YEAR])
      for (const { periodDays, sin, cos } of kind === 'permanent' || inCampaigns ? site.seasonal : []) {
        const angle = (2 * Math.PI * (t - t0)) / DAY / periodDays
        row.push([sin + a, Math.sin(angle)], [cos + a, Math.cos(angle)])
      }
      for (const { event, at } of site.events) row.push([at + a, delta(event, t)])
      helmertColumns(kinds, site.x0).forEach((column, k) => row.push([first + k, column[a]]))
      return row
    })
    const l = kept.map(({ point, a }) => point.position[a] - siteBy[point.site].x0[a])
    return {
      name: solution.name,
      kinds,
      first,
      rows,
      l,
      weight: inverse(kept.map((r) => kept.map((c) => covariance[r.i][c.i]))),
    }
  })

  const datum = reference?.segments.filter(({ site }) => site in siteBy) ?? []
  if (method === 'reference-velocities') {
    const rows = datum.flatMap(({ site }) => [0, 1, 2].map((a) => [[siteBy[site].velocity + a, 1]]))
    groups.push({
      rows,
      l: datum.flatMap(({ velocity }) => velocity),
      weight: inverse(squareOf(reference.velocityCovariance)),
    })
  }

  const conditions: { row: number[][]; value: number }[] = []
  const constrain = (kinds: string, columnOf, targetOf: any = () => [0, 0, 0]) =>
    helmertColumns(kinds, [0, 0, 0]).forEach((_, k) => {
      const entries = datum.flatMap((segment) => {
        const column = helmertColumns(kinds, siteBy[segment.site].x0)[k]
        return [0, 1, 2].map((a) => [columnOf(siteBy[segment.site]) + a, 1e6 * column[a], targetOf(segment)[a]])
      })
      conditions.push({ row: entries, value: entries.reduce((sum, [, h, target]) => sum + h * target, 0) })
    })
  if (method === 'minimum-constraints') {
    const atT0 = (s) => s.position.map((x, a) => x - siteBy[s.site].x0[a] + (s.velocity[a] * (t0 - s.epoch)) / YEAR)
    constrain(datumKinds, (site) => site.position, atT0)
    constrain(
      datumKinds,
      (site) => site.velocity,
      (segment) => segment.velocity,
    )
  }
  periodsDays.forEach((_, i) => {
    for (const wave of ['sin', 'cos']) constrain(permanent[0].helmert, (site) => site.seasonal[i][wave])
  })

  const order = size + conditions.length
  const [normal, right] = [zeros(order).map(() => zeros(order)), zeros(order)]
  for (const { rows, l, weight } of groups) {
    const columns = rows.map((row) => Int32Array.from(row, ([q]) => q))
    const values = rows.map((row) => Float64Array.from(row, ([, b]) => b))
    rows.forEach((row, i) => {
      for (const [p, a] of row) {
        for (let j = 0; j < rows.length; j++) {
          right[p] += a * weight[i][j] * l[j]
          for (let e = 0; e < values[j].length; e++) normal[p][columns[j][e]] += a * weight[i][j] * values[j][e]
        }
      }
    })
  }
  conditions.forEach(({ row, value }, c) => {
    for (const [p, h] of row) normal[size + c][p] = normal[p][size + c] = h
    right[size + c] = value
  })
  const cofactor = inverse(normal)
  const apply = (matrix, vector) => matrix.map((row) => row.reduce((sum, value, j) => sum + value * vector[j], 0))
  // One step of refinement, because the plain rotation columns are nearly dependent.
  const rough = apply(cofactor, right)
  const correction = apply(
    cofactor,
    apply(normal, rough).map((value, i) => right[i] - value),
  )
  const x = rough.map((value, i) => value + correction[i])

  const fits = groups.map(({ name, kinds = '', first, rows, l, weight }) => {
    const residuals = rows.map((row, i) => row.reduce((rest, [p, a]) => rest - a * x[p], l[i]))
    const chiSquare = apply(weight, residuals).reduce((sum, value, i) => sum + value * residuals[i], 0)
    const take = (count: number, unit: number) => zeros(count).map(() => x[first++] * unit)
    const transformation = {
      translation: kinds.includes('T') ? take(3, 1) : zeros(3),
      rotationMas: kinds.includes('R') ? take(3, (180 * 3_600_000) / Math.PI / RADIUS) : zeros(3),
      scalePpb: kinds.includes('S') ? take(1, 1e9 / RADIUS)[0] : 0,
    }
    return { name, residuals, chiSquare, transformation: kinds === '' ? null : transformation }
  })
  const degreesOfFreedom = groups.reduce((sum, { l }) => sum + l.length, 0) - size + conditions.length
  const varianceFactor = fits.reduce((sum, { chiSquare }) => sum + chiSquare, 0) / degreesOfFreedom
  const valueAt = (at) => (at === null ? null : x.slice(at, at + 3))
  const sigmaAt = (at) =>
    at === null ? null : [0, 1, 2].map((a) => Math.sqrt(varianceFactor * cofactor[at + a][at + a]))
  return {
    estimates: {
      varianceFactor,
      degreesOfFreedom,
      sites: sites.map((site) => ({
        ...{ code: site.code, kind: site.kind, epoch: iso(site.epoch) },
        position: valueAt(site.position).map((value, a) => value + site.x0[a]),
        positionSigma: sigmaAt(site.position),
        velocity: valueAt(site.velocity),
        velocitySigma: sigmaAt(site.velocity),
        seasonal: site.seasonal.map(({ periodDays, sin, cos }) => ({
          periodDays,
          sin: valueAt(sin),
          cos: valueAt(cos),
          sinSigma: sigmaAt(sin),
        })),
        events: site.events.map(({ event, at }) => ({
          epoch: iso(event.epoch),
          kind: event.kind,
          amplitude: valueAt(at),
          amplitudeSigma: sigmaAt(at),
        })),
      })),
    },
    fits: fits.filter(({ name }) => name),
    /** Site by site: position, velocity, seasonal terms, events. */
    covariance: cofactor.slice(0, siteUnknowns).map((row) => row.slice(0, siteUnknowns).map((q) => varianceFactor * q)),
    columns: siteBy,
    /** For each input: its rows of A as pairs of column and value, and the change of the sites' unknowns by each observation. */
    sensitivities: () =>
      groups.slice(0, inputs.length).map(({ rows, weight }) => {
        const solved = rows.map((row) =>
          zeros(siteUnknowns).map((_, q) => row.reduce((sum, [p, a]) => sum + a * cofactor[q][p], 0)),
        )
        const gain = weight.map((weights) =>
          zeros(siteUnknowns).map((_, q) => weights.reduce((sum, value, j) => sum + value * solved[j][q], 0)),
        )
        return { rows: rows.map((row) => row.filter(([p]) => p < siteUnknowns)), weight, gain }
      }),
  }
}
