/** Writes a project file for people to read and edit: YAML, with a comment above each key. */
import { Document, isMap, isScalar, isSeq, visit } from 'yaml'
import type * as z from 'zod'
import { wrapped } from '../support/wording.js'
import type { projectSchema } from './project-file.js'

export type ProjectContent = z.input<typeof projectSchema>

export interface ProjectComments {
  /** At the top of the file. */
  heading: string
  /** Above the keys. The recommended settings have theirs already. */
  keys?: Partial<Record<keyof ProjectContent, string>>
  /** Above each of the inputs, in their order. */
  inputs?: string[]
  /** At the end of the file. */
  ending?: string
}

const RECOMMENDED_COMMENTS: ProjectComments['keys'] = {
  noise: "Recommended: each station's own noise is estimated, and its velocity is fitted under that noise.",
  autoEvents: 'Recommended: the adjustment takes in the steps, relaxations and bad stretches that it finds.',
}

const SITE_LISTS: unknown[] = ['sites', 'excludeSites']

const LINE_WIDTH = 120
const INDENT = 4

/** Comments quote the names of files, and no character of a name may end one. */
const asComment = (text: string): string =>
  wrapped(text, LINE_WIDTH - INDENT)
    .split('\n')
    .map((line) => ` ${line.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, '\uFFFD')}`.trimEnd() || ' ')
    .join('\n')

/** The keys stand in the order in which `project` has them. */
export function projectText(project: ProjectContent, comments: ProjectComments): string {
  const document = new Document(project, { aliasDuplicateObjects: false })
  document.commentBefore = asComment(comments.heading)
  if (comments.ending) document.comment = asComment(comments.ending)

  const commentOf: Partial<Record<string, string>> = { ...RECOMMENDED_COMMENTS, ...comments.keys }
  const pairs = isMap(document.contents) ? document.contents.items : []
  pairs.forEach(({ key }, index) => {
    if (!isScalar(key)) return
    const comment = commentOf[String(key.value)]
    key.spaceBefore = index > 0
    if (comment) key.commentBefore = asComment(comment)
  })
  comments.inputs?.forEach((comment, index) => {
    const input = document.getIn(['inputs', index])
    if (isMap(input)) input.commentBefore = asComment(comment)
  })
  visit(document, {
    Pair(_, { key, value }) {
      if (isScalar(key) && SITE_LISTS.includes(key.value) && isSeq(value)) value.flow = true
    },
  })
  // Left to itself, the library gives each code of a long list a line.
  return document
    .toString({ lineWidth: 0, singleQuote: true, flowCollectionPadding: false })
    .replace(/^( *)\w+: \[.*\]$/gm, (list, indent: string) =>
      wrapped(list, LINE_WIDTH - INDENT).replaceAll('\n', `\n${indent}  `),
    )
}
