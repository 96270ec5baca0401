/**
 * Finds settings with which no adjustment could run, so that they are refused when they are saved. These rules are not
 * in the solver's schema, because settings that are stored already must stay readable.
 */
import {
  commonKinds,
  FRAME_NAMES,
  frameNamed,
  listOf,
  placesNeeded,
  shortcoming,
  throwIfAny,
  toGeocentric,
  type Fault,
  type FullSettings,
  type HelmertKinds,
} from '../../solver/internal.js'
import type { Transaction } from './catalogue.js'
import { codesInData, sharedSites } from './datum-sites.js'
import type { ReferenceFrame, Site } from './rows.js'
import { isSelected, type Setup } from './setup.js'
import { IN_USE } from './solutions.js'

const LIKE_A_STANDARD_FRAME = /^(ITRF?|ETRF|IG[SBC])[\s_-]*\d/i

/** The settings, and what the catalogue holds for them today. */
interface Situation {
  values: FullSettings
  method: NonNullable<FullSettings['datum']['method']>
  reference: ReferenceFrame | undefined
  /** Whether the catalogue has a reference that could be chosen. */
  hasReferences: boolean
  hasData: boolean
  /** Those of `values.sites` that are in the data. */
  takenSites: string[]
  /** The selected sites that are in the reference and in the data. */
  shared: Site[]
  /** Each combination that occurs among the solutions of the selected sites. */
  solutions: { helmert: HelmertKinds; frame: string | null }[]
}

type Rule = (situation: Situation) => readonly Fault[]

/** Any name may label a result, as long as it does not pass for a standard frame and nothing must be transformed to it. */
const frameIsKnown: Rule = ({ values: { frame }, reference, solutions }) => {
  if (frame === undefined || frameNamed(frame)) return []
  const isStated = reference?.frame === frame || solutions.some((solution) => solution.frame === frame)
  const needsTransformation = solutions.some((other) => other.helmert === '' && (other.frame ?? frame) !== frame)
  if (!needsTransformation && (isStated || !LIKE_A_STANDARD_FRAME.test(frame))) return []
  return [
    {
      cause: `"frame" is ${frame}, to which no transformation is known`,
      remedy: `Leave it empty, or give an IGS frame such as IGb14, or one of ${FRAME_NAMES.join(', ')}`,
    },
  ]
}

const someSiteIsLeft: Rule = ({ values, hasData, takenSites }) => {
  if (!values.sites || (hasData ? takenSites : values.sites).some((code) => isSelected(values, code))) return []
  return [
    {
      cause: 'No site is left to adjust: each in "sites" is in no solution in use, or is in "excludeSites"',
      remedy: 'Correct the codes',
    },
  ]
}

/** Without a reference to choose, the settings may be waiting for its import. */
const somethingDefinesTheFrame: Rule = ({ values, method, hasReferences, solutions }) => {
  const allFree = solutions.length > 0 && solutions.every(({ helmert }) => helmert !== '')
  if (method !== 'none' || !allFree || (values.datum.method === undefined && !hasReferences)) return []
  return [
    {
      cause: 'Nothing defines the frame: every solution has a transformation, and there is no datum',
      remedy: 'Choose "datum.reference", and "minimum-constraints" as "datum.method"',
    },
  ]
}

const freeKinds = ({ solutions }: Situation): HelmertKinds =>
  solutions.length === 0 ? '' : commonKinds(solutions.map(({ helmert }) => helmert))

const parametersFixWhatIsFree: Rule = (situation) => {
  const { parameters } = situation.values.datum
  const free = freeKinds(situation)
  if (situation.method !== 'minimum-constraints' || !parameters || commonKinds([parameters, free]) === free) return []
  return [
    {
      cause: `Every solution has the transformation ${free}, but "datum.parameters" fixes only ${parameters}`,
      remedy: `Give ${free} there, or leave it empty`,
    },
  ]
}

const datumSitesAreInTheReference: Rule = ({ values, reference }) => {
  const missing = values.datum.sites?.filter((code) => reference && !reference.siteCodes.includes(code)) ?? []
  if (missing.length === 0) return []
  return [
    { cause: `The reference does not have ${listOf(missing)}`, remedy: 'Correct or remove them in "datum.sites"' },
  ]
}

const enoughDatumSites: Rule = (situation) => {
  const { values, method, reference, shared, hasData } = situation
  if (method === 'none' || !reference) return []
  const free = freeKinds(situation)
  const kinds = method === 'minimum-constraints' ? (values.datum.parameters ?? (free || 'TRS')) : free
  const named = [...new Set(values.datum.sites ?? reference.siteCodes)].filter((code) => isSelected(values, code))
  const sites = shared.filter(({ code }) => named.includes(code))
  // Settings may be saved before any solution is imported.
  const codes = hasData ? sites.map(({ code }) => code) : named
  const needed = Math.max(1, placesNeeded(kinds))
  const remedy = values.datum.sites
    ? 'Add sites that lie around the network to "datum.sites", or leave it empty to take all'
    : 'Choose another "datum.reference", or take more of its sites into the adjustment'
  if (codes.length < needed) {
    const cause = `There are too few datum sites in the reference and the data (${listOf(codes) || 'none'}): the datum needs ${needed} or more`
    return [{ cause, remedy }]
  }
  const places = sites.map(({ latitude, longitude, height }) => toGeocentric({ latitude, longitude, height }))
  if (shortcoming(kinds, places) !== 'collinear') return []
  return [
    { cause: `The datum sites ${listOf(codes)} lie on one line, which leaves the rotation about it free`, remedy },
  ]
}

const RULES = [
  frameIsKnown,
  someSiteIsLeft,
  somethingDefinesTheFrame,
  parametersFixWhatIsFree,
  datumSitesAreInTheReference,
  enoughDatumSites,
]

async function situationOf(tx: Transaction, { values, referenceId }: Setup): Promise<Situation> {
  const references = await tx.referenceFrame.findMany({ where: { fieldOnly: false, withdrawn: false } })
  const reference = references.find(({ id }) => id === referenceId)
  const method = values.datum.method ?? (reference ? 'minimum-constraints' : 'none')
  const groups = await tx.solution.groupBy({
    by: ['helmert', 'layout', 'frame'],
    where: { ...IN_USE, siteCodes: values.sites && { hasSome: values.sites } },
  })
  const shared = reference ? await sharedSites(tx, reference.id) : []
  return {
    values,
    method,
    reference,
    hasReferences: references.length > 0,
    hasData: (await tx.solution.count({ where: IN_USE, take: 1 })) > 0,
    takenSites: await codesInData(tx, values.sites ?? []),
    shared: shared.filter(({ code }) => isSelected(values, code)),
    solutions: groups.map(({ helmert, layout, frame }) => ({
      helmert: (helmert ?? (method === 'none' || layout === 'SERIES' ? '' : 'TRS')) as HelmertKinds,
      frame,
    })),
  }
}

/** Reports all faults at once. */
export async function checkRunnable(tx: Transaction, setup: Setup): Promise<void> {
  const situation = await situationOf(tx, setup)
  throwIfAny(RULES.flatMap((rule) => rule(situation)))
}
