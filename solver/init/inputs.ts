/** Sorts the solutions of a folder into the inputs of a project. */
import type { HelmertKinds } from '../geodesy/helmert.js'
import { groupBy } from '../support/group-by.js'
import { passOver, type PassedOver, type ReferenceFile, type SolutionFile } from './findings.js'
import { planFrame, type FramePlan } from './frame-plan.js'
import { chooseKinds, type KindChoice } from './kinds.js'
import { siftSolutions } from './repeats.js'
import { MIXED_ARCHIVE } from './survey.js'

export interface DraftInput {
  kind: KindChoice['kind']
  reasons: string[]
  helmert: HelmertKinds
  /** Whether they are SINEX solutions that have to give the frame, which they do by their constraints. */
  keepsConstraints: boolean
  solutions: SolutionFile[]
}

export interface DraftInputs {
  inputs: DraftInput[]
  frame: FramePlan
  passedOver: PassedOver[]
}

export function draftInputs(solutions: readonly SolutionFile[], references: readonly ReferenceFile[]): DraftInputs {
  const draft = draftFrom(solutions, references)
  const inputOf = new Map(draft.inputs.flatMap((input) => input.solutions.map((one) => [one, input] as const)))
  const splitArchives = [...groupBy(solutions, ({ container }) => container)]
    .filter(([, members]) => new Set(members.map((member) => inputOf.get(member))).size > 1)
    .map(([archive]) => archive)
  if (splitArchives.length === 0) return draft

  const rest = draftInputs(
    solutions.filter(({ container }) => !splitArchives.includes(container)),
    references,
  )
  return {
    ...rest,
    passedOver: [...rest.passedOver, ...splitArchives.map((name) => passOver({ name }, MIXED_ARCHIVE))],
  }
}

function draftFrom(solutions: readonly SolutionFile[], references: readonly ReferenceFile[]): DraftInputs {
  const { kept, passedOver } = siftSolutions(solutions)
  const choices = chooseKinds(kept)
  const kindOf = (solution: SolutionFile) => choices.get(solution)!.kind
  const frame = planFrame(kept, kindOf, references)
  const helmertOf = (solution: SolutionFile): HelmertKinds => (frame.framing.has(solution) ? '' : frame.kinds)
  const groups = groupBy(kept, (solution) => `${kindOf(solution)} ${solution.layout} ${helmertOf(solution)}`)
  const inputs = [...groups.values()].map((own): DraftInput => ({
    kind: kindOf(own[0]!),
    reasons: [...new Set(own.map((solution) => choices.get(solution)!.reason))],
    helmert: helmertOf(own[0]!),
    keepsConstraints: own.some((solution) => frame.framing.has(solution) && solution.format === 'sinex'),
    solutions: own,
  }))
  const isCampaign = ({ kind }: DraftInput): number => Number(kind === 'campaign')
  return { inputs: inputs.sort((a, b) => isCampaign(a) - isCampaign(b)), frame, passedOver }
}
