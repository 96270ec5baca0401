/** Finds stored times that are shifted by a time zone, by reading some of the solutions again. */
import { countOf, faultsOf } from '../../solver/internal.js'
import type { Catalogue } from '../catalogue/catalogue.js'
import { readSolutionAgain } from '../catalogue/corrections/stored-files.js'
import { sampleOfSolutions, shiftsFrom, undoShift, type TrueEpochs } from '../catalogue/stored-times.js'
import { storedReader } from '../import/read-stored.js'
import { Threads } from '../threads/threads.js'

const MINUTE_MS = 60_000

/** Files that cannot be read are left out. */
async function sampledEpochs(catalogue: Catalogue): Promise<TrueEpochs> {
  const threads = new Threads(1)
  const epochs = new Map<number, number>()
  try {
    for (const solution of await sampleOfSolutions(catalogue)) {
      await readSolutionAgain(storedReader({ catalogue, threads }), solution).then(
        ({ content }) => epochs.set(solution.id, content.firstEpoch),
        faultsOf,
      )
    }
  } finally {
    await threads.close()
  }
  return epochs
}

/** A sentence with its remedy, if they are shifted. */
export async function epochProblems(catalogue: Catalogue): Promise<string[]> {
  const epochs = await sampledEpochs(catalogue)
  const shifts = await shiftsFrom(catalogue, epochs)
  if (shifts.length === 0) return []
  const minutes = Math.max(...shifts.map(Math.abs)) / MINUTE_MS
  return [
    `The stored epochs of ${shifts.length} of the ${countOf(epochs.size, 'solution')} checked are up to ${minutes} minutes ` +
      'away from those of their files. Version 0.1.0 stored all times so if DATABASE_URL had options and its server was not ' +
      'in UTC. Before you change anything else, back up and run "epochframe doctor --mend-epochs ZONE" with the time zone ' +
      'of that server, such as Europe/Prague.',
  ]
}

export async function mendEpochs(catalogue: Catalogue, zone: string): Promise<void> {
  await undoShift(catalogue, zone, await sampledEpochs(catalogue))
}
