/** Turns a project file into a problem for `adjust`. */
import type { Input, Problem } from '../adjust/problem.js'
import { faultsOf, throwIfAny, type Fault } from '../errors.js'
import { readBytes } from '../file-system.js'
import { readEvents, readReference, readSolution } from '../formats/read.js'
import type { FoundFile } from './find-files.js'
import { resolveProject } from './resolve-project.js'

/** Reads the project, its events and its reference. Solutions are only found; `adjust` reads them one at a time. */
export function loadProject(path: string): Problem {
  const project = resolveProject(path)
  const faults: Fault[] = []
  const readEach = <Content>(files: FoundFile[], read: (name: string, bytes: Buffer) => Content) =>
    files.flatMap(({ name, path }) => {
      try {
        return [{ name, content: read(name, readBytes(path, name)) }]
      } catch (error) {
        faults.push(...faultsOf(error))
        return []
      }
    })
  const eventFiles = readEach(project.events, readEvents)
  const [reference] = readEach(project.reference ? [project.reference] : [], readReference)
  throwIfAny(faults)

  return {
    inputs: project.inputs.flatMap(({ files, removeConstraints, ...input }) =>
      files.map(({ name, path }): Input => ({
        ...input,
        read: () => readSolution(name, readBytes(path, name), { removeConstraints }),
      })),
    ),
    events: eventFiles.flatMap(({ content }) => content.events),
    reference: reference?.content,
    settings: project.settings,
    warnings: eventFiles.flatMap(({ name, content }) => content.warnings.map((warning) => `${name}: ${warning}.`)),
  }
}
