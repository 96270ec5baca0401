/** Computes an adjustment from stored files, through the same `adjust` as the command. */
import type { MessagePort } from 'node:worker_threads'
import {
  adjust,
  covarianceBetween,
  DamagedCache,
  readSource,
  IdleWorkers,
  type Adjustment,
  type Input,
  type Progress,
  type SiteResult,
} from '../../solver/internal.js'
import { writeArrayFile } from '../catalogue/array-file.js'
import { toProposal, toSiteEvent } from '../catalogue/event-records.js'
import { pathOfOriginal, readOriginal } from '../catalogue/file-store.js'
import { jsonText } from '../catalogue/rows.js'
import type { RunResult, Run } from '../catalogue/runs.js'
import { readStoredReference } from './stored-reference.js'
import { cacheOf, TaskBoard, type Offer } from './task-board.js'

export interface RunOrder {
  run: Run
  dataFolder: string
  arrayFile: string
  /** Where to offer tasks to other workers, if they are to help. */
  board: string | undefined
  port: MessagePort
}

export type News = { progress: Progress } | { offers: Offer[] }

/** A message for each of thousands of files would keep the worker's own thread busy. */
const TELL_EVERY_MS = 50
const idleWorkers = new IdleWorkers()

export async function computeRun({ run, dataFolder, arrayFile, board, port }: RunOrder): Promise<RunResult> {
  // The result knows solutions by name, and two files can have one.
  const idByName = new Map<string, number>()
  const inputs = run.inputs.solutions.map((solution): Input => {
    const { id, kind, helmert, removeConstraints, rename, frame, positions, sigmaMm, sha256, span } = solution
    const name = idByName.has(solution.name) ? `${solution.name} (solution ${id})` : solution.name
    idByName.set(name, id)
    const source = {
      path: pathOfOriginal(dataFolder, sha256),
      name,
      sha256,
      span,
      removeConstraints,
      positions,
      sigmaMm,
      frame,
    }
    const read = () => readSource(source, readOriginal(dataFolder, solution))
    return {
      kind,
      helmert: helmert ?? undefined,
      rename: Object.keys(rename).length > 0 ? rename : undefined,
      name: solution.dataset,
      source,
      read,
    }
  })
  const reference = run.inputs.reference && readStoredReference({ dataFolder, reference: run.inputs.reference })
  const tell = (news: News): void => port.postMessage(news)
  let told = { stage: '', at: 0 }
  const onProgress = (progress: Progress): void => {
    if (progress.stage === told.stage && performance.now() - told.at < TELL_EVERY_MS) return
    told = { stage: progress.stage, at: performance.now() }
    tell({ progress })
  }
  const problem = {
    inputs,
    events: run.inputs.events.map(toSiteEvent),
    proposals: run.inputs.proposals?.map(toProposal),
    dismissed: run.inputs.dismissed?.map(toProposal),
    reference,
    settings: {
      ...run.settings,
      overrides: [...run.settings.overrides, ...overridesOf(run, idByName)],
      occupations: [...run.settings.occupations, ...(run.inputs.occupations ?? [])],
    },
  }
  const cache = cacheOf(dataFolder)
  const tasks = board === undefined ? undefined : new TaskBoard(dataFolder, board)
  const options = { onProgress, cache, idleWorkers, outsource: tasks?.outsourcing((offers) => tell({ offers })) }
  const adjustment = await adjust(problem, options).catch((error: unknown) => {
    if (!(error instanceof DamagedCache)) throw error
    return adjust(problem, { ...options, cache: { ...cache, afresh: true } })
  })

  const { solutions, outliers, ...result } = adjustment.result
  const arrayLocations = await writeArrayFile(dataFolder, arrayFile, adjustment)
  return {
    result,
    outlierCount: outliers.length,
    fitLines: solutions.map(jsonText).join('\n'),
    arrayFile,
    effort: { ...adjustment.reuse, fromOtherWorkers: tasks?.received ?? 0 },
    sites: result.sites.map((site, i) => ({
      arrays: arrayLocations[i]!,
      velocityCovariance: ownVelocityCovariance(adjustment, site),
    })),
    solutionIds: solutions.map(({ name, file = name }) => idByName.get(file)!),
  }
}

/** As the solver takes them. One for a point of a solution that is not in use has nothing to act on. */
function overridesOf({ inputs }: Run, idByName: ReadonlyMap<string, number>): Run['settings']['overrides'] {
  const nameById = new Map([...idByName].map(([name, id]) => [id, name]))
  return inputs.overrides.flatMap(({ solutionId, ...override }) => {
    if (solutionId === undefined) return override
    return nameById.has(solutionId) ? { ...override, solution: nameById.get(solutionId) } : []
  })
}

function ownVelocityCovariance(adjustment: Adjustment, { code, velocity }: SiteResult): number[] {
  if (!velocity) return []
  const rows = adjustment.covarianceRows(code)
  return [...covarianceBetween(rows, [0, 1], { ...rows, coefficients: [0, 1] })]
}
