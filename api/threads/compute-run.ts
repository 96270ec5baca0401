/** Computes an adjustment from stored files, through the same `adjust` as the command. */
import type { MessagePort } from 'node:worker_threads'
import { covarianceBetween } from '../../solver/analysis/propagation.js'
import {
  adjust,
  readSolution,
  type Adjustment,
  type Input,
  type Progress,
  type SiteResult,
} from '../../solver/index.js'
import { writeArrayFile } from '../catalogue/array-file.js'
import { toSiteEvent } from '../catalogue/event-records.js'
import { readOriginal } from '../catalogue/file-store.js'
import type { Outcome, Run } from '../catalogue/runs.js'
import { readStoredReference } from './stored-reference.js'

export interface RunOrder {
  run: Run
  dataFolder: string
  arrayFile: string
  progress: MessagePort
}

export async function computeRun({ run, dataFolder, arrayFile, progress }: RunOrder): Promise<Outcome> {
  // The result knows solutions by name, and two files can have one.
  const idByName = new Map<string, number>()
  const inputs = run.inputs.solutions.map((solution): Input => {
    const { id, kind, helmert, removeConstraints, rename, frame, positions } = solution
    const name = idByName.has(solution.name) ? `${solution.name} (solution ${id})` : solution.name
    idByName.set(name, id)
    return {
      kind,
      helmert: helmert ?? undefined,
      rename,
      name: solution.dataset,
      read() {
        const read = readSolution(name, readOriginal(dataFolder, solution), {
          removeConstraints,
          placeOf: (site) => positions?.[site],
        })
        return { ...read, frame: frame ?? read.frame }
      },
    }
  })
  const reference = run.inputs.reference && readStoredReference({ dataFolder, reference: run.inputs.reference })
  const onProgress = (state: Progress): void => progress.postMessage(state)
  const adjustment = await adjust(
    {
      inputs,
      events: run.inputs.events.map(toSiteEvent),
      reference,
      settings: { ...run.settings, overrides: [...run.settings.overrides, ...run.inputs.overrides] },
    },
    { onProgress },
  )

  const { result } = adjustment
  const places = await writeArrayFile(dataFolder, arrayFile, adjustment)
  return {
    result,
    arrayFile,
    sites: result.sites.map((site, i) => ({
      arrays: places[i]!,
      velocityCovariance: velocityCovariance(adjustment, site),
    })),
    solutionIds: result.solutions.map(({ name, file = name }) => idByName.get(file)!),
  }
}

function velocityCovariance(adjustment: Adjustment, { code, velocity }: SiteResult): number[] {
  if (!velocity) return []
  const rows = adjustment.covarianceRows(code)
  return [...covarianceBetween(rows, [0, 1], { ...rows, coefficients: [0, 1] })]
}
