/** Drafts a project for the files of a folder, and keeps an account of what each was taken for. */
import { RECOMMENDED_SETTINGS } from '../domain/settings.js'
import { projectText, type ProjectContent } from '../project/project-text.js'
import { adviceOn } from './advice.js'
import { describeEventLists, describeInput, describeReference } from './descriptions.js'
import type { DataFile, PassedOver } from './findings.js'
import { patternsFor } from './patterns.js'
import { selectFiles, type Selection } from './selection.js'
import { surveyFolder, type OnFile } from './survey.js'

/** Files that are put to one use. */
export interface Use {
  /** Such as "Permanent solutions". */
  heading: string
  /** As the project names them. */
  files: string[]
  /** Whole sentences. */
  description: string
}

export interface Draft {
  /** The project file. Undefined where the folder has no solution that can be used. */
  text: string | undefined
  uses: Use[]
  passedOver: PassedOver[]
  advice: string[]
}

interface Uses {
  inputs: Use[]
  reference: Use | undefined
  events: Use | undefined
}

export function draftProject(folder: string, onFile?: OnFile): Draft {
  const selection = selectFiles(surveyFolder(folder, onFile))
  const { passedOver } = selection
  if (selection.inputs.length === 0) return { text: undefined, uses: [], passedOver, advice: [] }

  const uses = usesOf(selection, folder)
  const advice = adviceOn(selection)
  const text = projectText(contentOf(selection, uses), {
    heading:
      'A project for the files of this folder, drafted by "epochframe init". Check what it took them for.\n' +
      'Paths count from this file, and a pattern also takes in the files that you add later.',
    inputs: uses.inputs.map(({ description }) => description),
    keys: {
      inputs: '"helmert" is the transformation of each solution: any of T (translation), R (rotation) and S (scale).',
      events: uses.events?.description,
      datum: uses.reference?.description ?? 'The inputs without a transformation define the frame.',
      excludeSites: 'These are far from every permanent station.',
    },
    ending: advice.join('\n\n'),
  })
  return {
    text,
    uses: [...uses.inputs, uses.reference, uses.events].filter((use) => use !== undefined),
    passedOver,
    advice,
  }
}

function usesOf(
  { inputs, sites, frame: { reference }, postSeismicModels, eventLists }: Selection,
  folder: string,
): Uses {
  const named = (files: readonly DataFile[]): string[] =>
    patternsFor(
      files.map(({ container }) => container),
      folder,
    )
  return {
    inputs: inputs.map((input) => ({
      heading: input.kind === 'permanent' ? 'Permanent solutions' : 'Campaign solutions',
      files: named(input.solutions),
      description: describeInput(input),
    })),
    reference: reference && {
      heading: 'Reference',
      files: [reference.name, reference.velocityFile ?? [], postSeismicModels.map(({ name }) => name)].flat(),
      description: describeReference(reference, sites),
    },
    events:
      eventLists.length > 0
        ? { heading: 'Events and equipment', files: named(eventLists), description: describeEventLists(eventLists) }
        : undefined,
  }
}

const contentOf = ({ inputs, frame, excludedSites }: Selection, uses: Uses): ProjectContent => ({
  inputs: inputs.map(({ kind, helmert, keepsConstraints }, i) => ({
    kind,
    files: uses.inputs[i]!.files,
    helmert,
    removeConstraints: keepsConstraints ? false : undefined,
  })),
  events: uses.events?.files,
  datum: uses.reference
    ? { method: 'minimum-constraints', reference: uses.reference.files, parameters: frame.kinds }
    : { method: 'none' },
  ...RECOMMENDED_SETTINGS,
  excludeSites: excludedSites.length > 0 ? excludedSites : undefined,
})
