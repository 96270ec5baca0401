/** Adjusts simulated networks with the default settings, and scores the results against the truth. */
import {
  adjust,
  DAY_MS,
  declaredEvents,
  displacement,
  epochOf,
  helmertBasis,
  helmertOf,
  isoOf,
  LocalFrame,
  minus,
  observer,
  plus,
  Random,
  referenceOf,
  simulateNetwork,
  sum,
  YEAR_DAYS,
  yearsBetween,
  type Result,
  type SimulatedNetwork,
  type SimulationOptions,
  type Vector3,
} from '../solver/internal.js'

export const NOISY = {
  whiteNoiseMm: [1, 1.2, 3.5],
  flickerNoiseMm: [3, 3.6, 10.5],
  intervalDays: 1,
} satisfies SimulationOptions

export const ALL_CHECKS = { screening: true, varianceComponents: true, noise: 'coloured', detectJumps: true } as const

export async function adjusted(network: SimulatedNetwork, helmert = 'TRS'): Promise<Result> {
  const observe = observer(network)
  const { result } = await adjust({
    inputs: network.sessions.map((session) => ({ kind: session.kind, helmert, read: () => observe(session) })),
    events: network.sites.flatMap(declaredEvents),
    reference: helmert === '' ? undefined : referenceOf(network),
    settings: { referenceEpoch: isoOf(network.referenceEpoch) },
  })
  return result
}

/** Errors over their sigmas, by what they are of. */
export type Ratios = Record<string, number[]>

export function addRatios(ratios: Ratios, network: SimulatedNetwork, result: Result): void {
  for (const site of result.sites) {
    const truth = network.sites.find(({ code }) => code === site.code)!
    const local = new LocalFrame(truth.position)
    const add = (name: string, error: Vector3, sigma: Vector3): unknown =>
      (ratios[name] ??= []).push(...error.map((value, axis) => value / sigma[axis]!))
    const velocityError = local.toEnu(minus(site.velocity!, truth.velocity))
    add(`${site.kind} velocities`, velocityError, site.velocityEnuSigma!)
    add(`${site.kind} positions`, local.toEnu(minus(site.position, truth.position)), site.positionEnuSigma)
    add(`${site.kind} velocities, by the formal sigmas`, velocityError, site.formal!.velocityEnuSigma!)
    site.seasonal.forEach(({ sin, sinSigma, cos, cosSigma }, k) => {
      add('seasonal terms', minus(sin, truth.seasonal[k]!.sin), sinSigma)
      add('seasonal terms', minus(cos, truth.seasonal[k]!.cos), cosSigma)
    })
    for (const { epoch, amplitude, amplitudeEnuSigma } of site.events) {
      const { amplitude: size } = truth.events.find(({ event }) => isoOf(event.epoch) === epoch)!
      if (site.events.length === truth.events.length)
        add('declared jumps', local.toEnu(minus(amplitude, size)), amplitudeEnuSigma)
    }
  }
}

/** Gives the first tie of the first campaign a step of 15 mm halfway, or an annual swing of 6 mm, both across. */
export function withRestlessTie(options: SimulationOptions, trouble: 'jump' | 'swing'): SimulatedNetwork {
  const network = simulateNetwork({ ...options, jumps: 0, seasonalMm: 0, gaps: 0 })
  const campaigns = network.sessions.filter(({ kind }) => kind === 'campaign')
  const ties = campaigns[0]!.sites.filter((s) => network.sites[s]!.kind === 'permanent').slice(0, 5)
  for (const session of campaigns)
    session.sites = [...ties, ...session.sites.filter((s) => network.sites[s]!.kind === 'epoch')]
  const site = network.sites[ties[0]!]!
  const across = (metres: number): Vector3 => new LocalFrame(site.position).toXyz([0.6 * metres, 0.8 * metres, 0])
  if (trouble === 'swing') site.seasonal.push({ periodDays: YEAR_DAYS, sin: across(0.006), cos: [0, 0, 0] })
  else
    site.events.push({
      event: { site: site.code, kind: 'step', epoch: network.referenceEpoch },
      amplitude: across(0.015),
      declared: true,
    })
  return network
}

/**
 * The errors of the epoch sites' horizontal velocities in the usual way: each campaign is fitted to where its ties' true
 * positions and velocities put them, and a line goes through each site's results.
 */
export function errorsWithFixedTies(network: SimulatedNetwork): number[] {
  const { sites, referenceEpoch } = network
  const observe = observer(network)
  const sessions = network.sessions.filter(({ kind }) => kind === 'campaign')
  const years = sessions.map((session) => yearsBetween(referenceEpoch, epochOf(session)))
  const offsets = sessions.map((session, c) => {
    const own = session.sites.map((s) => sites[s]!)
    const misfits = observe(session).points.map(({ position }, p) =>
      minus(position, plus(own[p]!.position, own[p]!.velocity, years[c])),
    )
    const isTie = (_: unknown, p: number): boolean => own[p]!.kind === 'permanent'
    const basis = helmertBasis(
      'TRS',
      own.filter(isTie).map(({ position }) => position),
    )
    const { coordinates } = basis.project(Float64Array.from(misfits.filter(isTie).flat()))
    const helmert = helmertOf('TRS', basis.coefficients(coordinates))
    return new Map(own.map((site, p) => [site, minus(misfits[p]!, displacement(helmert, site.position))]))
  })
  const mean = sum(years) / years.length
  const spread = sum(years.map((year) => (year - mean) ** 2))
  return sites
    .filter(({ kind }) => kind === 'epoch')
    .flatMap((site) => {
      const slope = offsets.reduce<Vector3>(
        (total, of, c) => plus(total, of.get(site)!, (years[c]! - mean) / spread),
        [0, 0, 0],
      )
      return new LocalFrame(site.position).toEnu(slope).slice(0, 2)
    })
}

export const errorsOfCombined = ({ sites }: SimulatedNetwork, result: Result): number[] =>
  result.sites
    .filter(({ kind }) => kind === 'epoch')
    .flatMap(({ code, position, velocity }) =>
      new LocalFrame(position).toEnu(minus(velocity!, sites.find((site) => site.code === code)!.velocity)).slice(0, 2),
    )

export const rms = (values: number[]): number =>
  Math.sqrt(values.reduce((total, value) => total + value * value, 0) / values.length)

export function scoreScreening({ sessions, sites }: SimulatedNetwork, { outliers }: Result) {
  const rejected = new Set(outliers.map(({ site, solution }) => `${site} ${solution}`))
  const blunders = sessions.flatMap(({ name, blunders }) => blunders.map(({ site }) => `${sites[site]!.code} ${name}`))
  const caught = blunders.filter((key) => rejected.has(key)).length
  const points = sessions.reduce((total, session) => total + session.sites.length, 0)
  return { blunders: blunders.length, caught, good: points - blunders.length, wronged: rejected.size - caught }
}

/** Gives every other permanent site an undeclared step, by turns of 6 mm in any horizontal direction and of 20 mm up or down. */
export function withHiddenJumps(options: SimulationOptions): SimulatedNetwork {
  const network = simulateNetwork(options)
  const random = new Random(network.seed, 'hidden jumps')
  const epochs = network.sessions.filter(({ kind }) => kind === 'permanent').map(epochOf)
  network.sites
    .filter(({ kind }, i) => kind === 'permanent' && i % 2 === 0)
    .forEach((site, i) => {
      const angle = random.between(0, 2 * Math.PI)
      const enu: Vector3 =
        i % 2 === 0 ? [0.006 * Math.sin(angle), 0.006 * Math.cos(angle), 0] : [0, 0, 0.02 * Math.sign(Math.sin(angle))]
      const epoch = epochs[Math.floor(random.between(0.05, 0.95) * epochs.length)]! - DAY_MS / 2
      site.events.push({
        event: { site: site.code, kind: 'step', epoch },
        amplitude: new LocalFrame(site.position).toXyz(enu),
        declared: false,
      })
    })
  return network
}

export function scoreJumps({ sites }: SimulatedNetwork, result: Result) {
  const hidden = sites.flatMap(({ position, events }) =>
    events
      .filter(({ declared }) => !declared)
      .map(({ event, amplitude }) => ({ ...event, up: Math.abs(new LocalFrame(position).toEnu(amplitude)[2]) > 0.01 })),
  )
  const meets = (jump: (typeof hidden)[number], { site, epoch }: Result['proposedEvents'][number]): boolean =>
    jump.site === site && Math.abs(Date.parse(epoch) - jump.epoch) <= 10 * DAY_MS
  const found = hidden.filter((jump) => result.proposedEvents.some((proposal) => meets(jump, proposal)))
  const permanent = result.sites.filter(({ kind }) => kind === 'permanent')
  return {
    across: hidden.filter(({ up }) => !up).length,
    acrossFound: found.filter(({ up }) => !up).length,
    up: hidden.filter(({ up }) => up).length,
    upFound: found.filter(({ up }) => up).length,
    falseProposals: result.proposedEvents.length - found.length,
    siteYears: permanent.reduce(
      (total, site) => total + yearsBetween(Date.parse(site.firstEpoch), Date.parse(site.lastEpoch)),
      0,
    ),
  }
}

/** A network without noise whose sites move by `velocityAt`, in a frame that no transformation disturbs. */
export function moving(velocityAt: (position: Vector3) => Vector3, options: SimulationOptions): SimulatedNetwork {
  const network = simulateNetwork({ years: 3, intervalDays: 28, jumps: 0, noiseFree: true, ...options })
  for (const site of network.sites) site.velocity = velocityAt(site.position)
  return network
}

/** The velocity of a uniform strain rate with these east, north and shear components, about a centre. */
export function straining(centre: Vector3, [ee, nn, en]: Vector3): (position: Vector3) => Vector3 {
  const plane = new LocalFrame(centre)
  return (position) => {
    const [east, north] = plane.toEnu(minus(position, centre))
    const velocity = plane.toXyz([ee * east + en * north, en * east + nn * north, 0])
    const local = new LocalFrame(position)
    return plus(velocity, local.axes[2], -local.toEnu(velocity)[2])
  }
}
