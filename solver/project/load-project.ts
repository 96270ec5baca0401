/** Turns a project file into a problem for `adjust`. */
import type { Input, Problem } from '../domain/problem.js'
import { faultsOf, throwIfAny, type Fault } from '../support/errors.js'
import { readBytes } from '../support/file-system.js'
import { readEvents } from '../formats/read-events.js'
import { readReference } from '../formats/read-reference.js'
import { readSolution } from '../formats/read-solution.js'
import { OpenedFiles } from './opened-files.js'
import { resolveProject } from './resolve-project.js'

/** Reads the project, its events and its reference. Solutions are only found; `adjust` reads them one at a time. */
export function loadProject(path: string): Problem {
  const project = resolveProject(path)
  const faults: Fault[] = []
  const orFault = <Item>(work: () => Item[]): Item[] => {
    try {
      return work()
    } catch (error) {
      faults.push(...faultsOf(error))
      return []
    }
  }
  const opened = new OpenedFiles()
  const readEventFiles = (files: typeof project.events) =>
    files
      .flatMap((file) => orFault(() => opened.contentsOf(file)))
      .flatMap((file) => orFault(() => [{ name: file.name, ...readEvents(file.name, file.read()) }]))
  const eventFiles = readEventFiles(project.events)
  const dismissedFiles = readEventFiles(project.dismissedEvents)
  const [reference] = orFault(() => {
    const [main, ...companions] = project.reference.map(({ name, path }) => ({ name, bytes: readBytes(path, name) }))
    return main ? [readReference(main.name, main.bytes, { companions, frame: project.referenceFrame })] : []
  })
  const inputs = project.inputs.flatMap(({ files, removeConstraints, positions, sigmaMm, ...input }, fileSet) =>
    files
      .flatMap((file) => orFault(() => opened.contentsOf(file)))
      .map((file): Input => ({
        source:
          file.path === undefined
            ? undefined
            : { path: file.path, name: file.name, removeConstraints, positions, sigmaMm },
        read: (placeOf) =>
          readSolution(file.name, file.read(), {
            removeConstraints,
            sigmaMm,
            placeOf: (site) => positions?.[site] ?? placeOf?.(site),
          }),
        fileSet,
        ...input,
      })),
  )
  throwIfAny(faults)

  return {
    inputs,
    events: eventFiles.flatMap(({ events }) => events),
    proposals: eventFiles.flatMap(({ proposals }) => proposals),
    dismissed: dismissedFiles.flatMap(({ events, proposals }) => [...events, ...proposals]),
    reference,
    settings: project.settings,
    warnings: [
      ...opened.passedOver.map((name) => `${name}: It is not a data file, and is passed over.`),
      ...[...eventFiles, ...dismissedFiles].flatMap(({ name, warnings }) =>
        warnings.map((warning) => `${name}: ${warning}.`),
      ),
    ],
  }
}
