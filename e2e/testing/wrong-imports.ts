/** A small simulated network, and the files with which its imports go wrong. */
import { cpSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { adjust, loadProject, simulateNetwork, writeSimulation } from '../../solver/index.js'
import { resultOf } from './server.js'

const network = simulateNetwork({
  permanentSites: 7,
  epochSites: 3,
  years: 3,
  intervalDays: 7,
  campaigns: 3,
  jumps: 1,
  gaps: 0,
})
const namesOf = (kind: string) => network.sessions.filter((session) => session.kind === kind).map(({ name }) => name)

export const swapped = (text: string, one: string, other: string) =>
  text.replace(new RegExp(`${one}|${other}`, 'g'), (code) => (code === one ? other : one))

/**
 * Writes the project without its last campaign to `sim`, and its solutions under names that tell nothing to `epochs` and
 * `weeks`. `velocities` are those of the whole project, from its files, with its own settings or those given.
 */
export async function writeWrongImports(folder: string, settings?: object) {
  const at = (...path: string[]) => join(folder, ...path)
  await writeSimulation(network, at('sim'))
  const project = loadProject(at('sim/project.json'))
  const { result } = await adjust({ ...project, settings: settings ?? project.settings })
  const campaigns = namesOf('campaign')
  renameSync(at('sim', campaigns.pop()!), at('last.snx'))
  const copied = (names: string[], to: string) => {
    mkdirSync(at(to))
    return names.map((name, i) => {
      cpSync(at('sim', name), at(to, `${to[0]}${i}.snx`))
      return at(to, `${to[0]}${i}.snx`)
    })
  }
  const write = (name: string, text: string) => {
    writeFileSync(at(name), text)
    return at(name)
  }
  /** A file's text with a comment, so that the catalogue has not seen it yet. */
  const anew = (name: string, of = 'last.snx') => readFileSync(at(of), 'utf8').replace('\n', `\n* ${name}\n`)
  return {
    epochs: copied(campaigns, 'epochs'),
    weeks: copied(namesOf('permanent'), 'weeks'),
    velocities: velocitiesIn(result),
    write,
    anew,
  }
}

/** In mm/yr. */
const velocitiesIn = ({ sites }) =>
  Object.fromEntries(sites.map(({ code, velocityEnu }) => [code, velocityEnu?.map((value) => 1000 * value) ?? []]))

/** The largest difference in mm/yr between an adjustment and these velocities. It is infinite if their sites differ. */
export async function departure(server, id: string, expected: Record<string, number[]>): Promise<number> {
  const actual = velocitiesIn(await resultOf(server, id))
  if (Object.keys(actual).sort().join() !== Object.keys(expected).sort().join()) return Infinity
  const apart = (code: string) => expected[code].map((value, i) => Math.abs(value - (actual[code][i] ?? Infinity)))
  return Math.max(...Object.keys(expected).flatMap(apart))
}
