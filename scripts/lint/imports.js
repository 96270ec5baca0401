// Finds the files of this repository that a file imports, types included.
import { readFileSync, statSync } from 'node:fs'
import { dirname, join, posix, relative, sep } from 'node:path'
import { fileURLToPath } from 'node:url'
import ts from 'typescript'

const ROOT = fileURLToPath(new URL('../..', import.meta.url))

/** @typedef {{ target: string, position: number }} Import The imported file, and where the text names it. */

/** All paths here count from the repository's root, with forward slashes. @param {string} file */
export const inRepository = (file) => relative(ROOT, file).replaceAll(sep, '/')

/** @param {string} file */
const modifiedAt = (file) => statSync(join(ROOT, file), { throwIfNoEntry: false })?.mtimeMs

/** @param {string} file @param {string} text @returns {Import[]} */
export function importsIn(file, text) {
  const local = ts.preProcessFile(text).importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
  return local.map(({ fileName, pos }) => {
    const path = posix.join(dirname(file), fileName)
    const stem = path.replace(/\.js$/, '')
    const source = [`${stem}.ts`, `${stem}.tsx`].find((candidate) => modifiedAt(candidate) !== undefined)
    return { target: source ?? path, position: pos }
  })
}

/** An editor keeps the linter running while files change. @type {Map<string, { modified: number, targets: string[] }>} */
const known = new Map()

/** What a file on disk imports. @param {string} file @returns {string[]} */
export function targetsOf(file) {
  const modified = modifiedAt(file)
  if (modified === undefined || !/\.(tsx?|js)$/.test(file) || file.includes('/generated/')) return []
  const entry = known.get(file)
  if (entry?.modified === modified) return entry.targets
  const targets = importsIn(file, readFileSync(join(ROOT, file), 'utf8')).map(({ target }) => target)
  known.set(file, { modified, targets })
  return targets
}

/**
 * A rule that judges each import of a file.
 * @param {(file: string) => (target: string) => string | undefined} judgeOf Gives the complaint, if there is one.
 * @returns {import('eslint').Rule.RuleModule}
 */
export const importRule = (judgeOf) => ({
  meta: { type: 'problem' },
  create: (context) => ({
    Program() {
      const file = inRepository(context.filename)
      const judge = judgeOf(file)
      for (const { target, position } of importsIn(file, context.sourceCode.text)) {
        const message = judge(target)
        if (message) context.report({ loc: context.sourceCode.getLocFromIndex(position), message })
      }
    },
  }),
})
