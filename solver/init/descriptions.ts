/** What files were taken for, in sentences that stand both on the screen and in the project's comments. */
import { dateOf } from '../geodesy/time.js'
import { countOf, listOf } from '../support/wording.js'
import { sitesAmong, spanAmong, type DataFile, type ReferenceFile } from './findings.js'
import type { DraftInput } from './inputs.js'

function describeFiles(files: readonly DataFile[]): string {
  const titles = [...new Set(files.map(({ title }) => title))].join(' or ')
  return `${countOf(files.length, 'file')}, ${files.length === 1 ? 'read' : 'each read'} as ${titles}`
}

const inFrames = (frames: readonly (string | undefined)[]): string => {
  const stated = frames.filter((frame) => frame !== undefined)
  return stated.length > 0 ? `, in ${listOf(stated)}` : ''
}

export function describeInput({ kind, reasons, helmert, keepsConstraints, solutions }: DraftInput): string {
  const { first, last } = spanAmong(solutions)
  const extent = `${countOf(sitesAmong(solutions).size, 'site')} from ${dateOf(first)} to ${dateOf(last)}`
  return [
    `${describeFiles(solutions)}: ${extent}${inFrames(solutions.map(({ frame }) => frame))}.`,
    `Taken as ${kind === 'permanent' ? 'permanent' : 'campaigns'} because ${reasons.join(', or ')}.`,
    helmert === ''
      ? `They get no transformation, and so define the frame${keepsConstraints ? ' by their own constraints' : ''}.`
      : `Each solution gets a transformation of its own (${helmert}).`,
  ].join('\n')
}

export function describeReference(reference: ReferenceFile, sites: ReadonlySet<string>): string {
  const shared = reference.sites.filter((site) => sites.has(site))
  return [
    `Read as ${reference.title}${inFrames([reference.frame])}.`,
    `It has velocities for ${shared.length} of your sites, which define the datum: ${listOf(shared)}.`,
  ].join('\n')
}

export const describeEventLists = (lists: readonly DataFile[]): string =>
  `${describeFiles(lists)}. The steps that are listed there enter the model.`
