/** A simulated network whose sites jump, relax and change their velocity, and what its result says of them. */
import { writeSimulation } from '../../solver/index.js'
import { YEAR_MS } from '../../solver/geodesy/time.js'
import { smallNetwork } from '../../solver/testing/problems.js'

const network = smallNetwork({ permanentSites: 9, years: 6, intervalDays: 21, jumps: 0 })
const at = (years: number) => Math.round((network.referenceEpoch + years * YEAR_MS) / 864e5) * 864e5
const [shaken, turning, creeping] = network.sites.filter(({ kind, datum }) => kind === 'permanent' && !datum)

function declare(site, event, amplitude: number[]) {
  site.events.push({ event: { site: site.code, ...event }, amplitude, declared: true })
}
declare(shaken, { kind: 'step', epoch: at(-1.5) }, [0.08, -0.06, 0.07])
declare(shaken, { kind: 'log', epoch: at(-1.5), tauDays: 40 }, [0.01, -0.008, 0.005])
declare(turning, { kind: 'velocity', epoch: at(-1) }, [0.006, -0.009, 0.004])
declare(turning, { kind: 'step', epoch: at(0.5) }, [0.02, 0.01, -0.03])
declare(turning, { kind: 'velocity', epoch: at(1) }, [-0.004, 0.003, 0.005])
declare(creeping, { kind: 'ramp', epoch: at(-0.5), end: at(1.2) }, [0.015, 0.02, -0.01])

export const SHAKEN = shaken.code
export const TURNING = turning.code
export const CREEPING = creeping.code
/** Before all events, and after all of them. */
export const EPOCHS = [-2, 2].map((years) => new Date(at(years)).toISOString().replace('.000', ''))

export const writeMovingSites = (folder: string) => writeSimulation(network, folder)

/** The contract's δ of an event, and its rate where that is constant. */
function shapeAt(event, time: number) {
  const years = (time - Date.parse(event.epoch)) / YEAR_MS
  const length = (Date.parse(event.end) - Date.parse(event.epoch)) / YEAR_MS
  if (years < 0) return { value: 0, rate: 0 }
  if (event.kind === 'velocity') return { value: years, rate: 1 }
  if (event.kind === 'log') return { value: Math.log(1 + (365.25 * years) / event.tauDays), rate: 0 }
  return event.kind === 'ramp' && years < length ? { value: years / length, rate: 1 / length } : { value: 1, rate: 0 }
}

/** From a site of result.json, with none of the program's own code. `rates` are the factors of its events. */
export function stateOf(site, epoch: string) {
  const shapes = site.events.map((event) => shapeAt(event, Date.parse(epoch)))
  const years = (Date.parse(epoch) - Date.parse(site.epoch)) / YEAR_MS
  const ofEvents = (key: string, part: string, axis: number) =>
    site.events.reduce((sum, event, k) => sum + shapes[k][part] * event[key][axis], 0)
  return {
    rates: shapes.map(({ rate }) => rate),
    position: site.position.map((x, a) => x + years * site.velocity[a] + ofEvents('amplitude', 'value', a)),
    velocity: site.velocity.map((v, a) => v + ofEvents('amplitude', 'rate', a)),
    velocityEnu: site.velocityEnu.map((v, a) => v + ofEvents('amplitudeEnu', 'rate', a)),
  }
}
