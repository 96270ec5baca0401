/** Turns a project file into a problem for `adjust`. */
import { statSync } from 'node:fs'
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path'
import { globSync } from 'tinyglobby'
import type { Input, Problem } from '../adjust/problem.js'
import { faultsOf, throwIfAny, type Fault } from '../errors.js'
import { readBytes } from '../file-system.js'
import { readEvents, readReference, readSolution } from '../formats/read.js'
import { quoted } from '../wording.js'
import { readProjectFile } from './project-file.js'

/** Reads the project, its events and its reference. Solutions are only found; `adjust` reads them one at a time. */
export function loadProject(path: string): Problem {
  const { project, locate } = readProjectFile(path, readBytes(path))
  const { inputs, events, datum, ...settings } = project
  const { reference: referencePath, ...datumSettings } = datum
  const folder = dirname(resolve(path))
  const faults: Fault[] = []

  /** The names of the files that some patterns match. Two patterns may match one file. */
  const expand = (patterns: string[], at: PropertyKey[]): string[] => {
    const names = patterns.flatMap((pattern, i) => {
      const found = isFile(resolve(folder, pattern)) ? [pattern] : globSync(pattern, { cwd: folder }).sort()
      if (found.length === 0) {
        const remedy = 'Check the path, which counts from the folder of the project file'
        faults.push({ ...locate([...at, i]), cause: `No file matches ${quoted(pattern)}`, remedy })
      }
      return found
        .map((name) => resolve(folder, name))
        .map((path) => (isAbsolute(pattern) ? path : relative(folder, path)).replaceAll(sep, '/'))
    })
    return [...new Set(names)]
  }
  const bytesOf = (name: string): Buffer => readBytes(resolve(folder, name), name)
  const readEach = <Content>(names: string[], read: (name: string, bytes: Buffer) => Content) =>
    names.flatMap((name) => {
      try {
        return [{ name, content: read(name, bytesOf(name)) }]
      } catch (error) {
        faults.push(...faultsOf(error))
        return []
      }
    })

  const solutions = inputs.flatMap(({ files, removeConstraints, ...input }, i) =>
    expand(files, ['inputs', i, 'files']).map((name): Input => ({
      ...input,
      read: () => readSolution(name, bytesOf(name), { removeConstraints }),
    })),
  )
  const eventFiles = readEach(expand(events, ['events']), readEvents)
  const [reference] = readEach(referencePath === undefined ? [] : [referencePath], readReference)
  throwIfAny(faults)

  return {
    inputs: solutions,
    events: eventFiles.flatMap(({ content }) => content.events),
    reference: reference?.content,
    settings: { ...settings, datum: datumSettings },
    warnings: eventFiles.flatMap(({ name, content }) => content.warnings.map((warning) => `${name}: ${warning}.`)),
  }
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile()
  } catch {
    return false
  }
}
