/** Settings in a file: JSON (with comments, if you like) or YAML. */
import { isNode, isPair, isScalar, LineCounter, parseDocument, visit, type Document } from 'yaml'
import type { InputFile } from '../formats/input-file.js'
import type { Locator } from '../support/validation.js'

export interface Parsed {
  content: unknown
  locate: Locator
}

export function readDocument(file: InputFile): Parsed {
  const lineCounter = new LineCounter()
  // JSON is YAML too, and this parser knows its lines and refuses a key given twice.
  const document = parseDocument(withoutJsonComments(file.text()), {
    lineCounter,
    prettyErrors: false,
    logLevel: 'error',
  })
  const [error] = document.errors
  const remedy = 'Correct the JSON or YAML there'
  if (error)
    throw file.error({ line: lineCounter.linePos(error.pos[0]).line, cause: error.message.replace(/\.$/, ''), remedy })
  keepCodesAsWritten(document)

  const locate: Locator = (path) => {
    const nodes = path.map((_, depth) => document.getIn(path.slice(0, depth + 1), true))
    const offset = nodes.findLast(isNode)?.range?.[0]
    return { file: file.name, line: offset === undefined ? undefined : lineCounter.linePos(offset).line }
  }
  try {
    return { content: document.toJS(), locate }
  } catch (cause) {
    throw file.error({ cause: (cause as Error).message, remedy: 'Put a pattern that starts with * in quotes' })
  }
}

/** Blanks comments out, so that every character keeps its line. */
function withoutJsonComments(text: string): string {
  if (!/^\s*(\{|\/\/|\/\*)/.test(text)) return text
  return text.replace(/"(?:[^"\\\n]|\\.)*"|(?<=^|[\s,{}[\]])(?:\/\/.*|\/\*[^]*?\*\/)/g, (match) =>
    match.startsWith('"') ? match : match.replace(/[^\n]/g, ' '),
  )
}

const TEXT_KEYS = ['sites', 'excludeSites', 'rename', 'referenceEpoch', 'frame', 'overrides', 'poleSites', 'name']

/** Unquoted, YAML would read the site 0012 as twelve and 1E10 as ten billion. */
function keepCodesAsWritten(document: Document): void {
  visit(document, {
    Scalar(_, scalar, ancestors) {
      const isText = ancestors.some(
        (node) => isPair(node) && isScalar(node.key) && TEXT_KEYS.includes(String(node.key.value)),
      )
      if (isText && typeof scalar.value === 'number') scalar.value = scalar.source
    },
  })
}
