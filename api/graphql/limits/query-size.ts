/** The limits that can be read off the text of a query. */
import { ApolloArmor } from '@escape.tech/graphql-armor'
import {
  isExecutableDefinitionNode,
  Kind,
  NoFragmentCyclesRule,
  validate,
  type DocumentNode,
  type FieldNode,
  type GraphQLError,
  type SelectionSetNode,
  type ValidationContext,
  type ValidationRule,
} from 'graphql'
import { groupBy } from '../../../solver/internal.js'
import { LIMITS, TooCostly, withCommas } from './limits.js'

export const SPLIT_REMEDY = 'Split it into several queries, and pass long lists as variables'

const refusing = (remedy: string) => ({
  propagateOnRejection: false,
  onReject: [
    (context: ValidationContext | null, { message }: GraphQLError) =>
      context?.reportError(new TooCostly(message.replace(/^Syntax Error: |\.$/g, ''), remedy)),
  ],
})

const { validationRules: armorRules } = new ApolloArmor({
  maxDepth: { n: LIMITS.depth, flattenFragments: true, ...refusing('Ask for the inner fields in a second query') },
  maxAliases: { n: LIMITS.aliases, ...refusing('Split it into several queries') },
  maxDirectives: { n: LIMITS.directives, ...refusing('Put one on a fragment, and not on each of its fields') },
  costLimit: { maxCost: LIMITS.statedCost, depthCostFactor: 1, ...refusing('Ask for smaller pages (`first`)') },
  maxTokens: { enabled: false },
  blockFieldSuggestion: { enabled: false },
}).protect()

/** Each error's line and column are found by a search from the start of the text. */
function checkLength(text: string): void {
  const { queryCharacters, queryLines } = LIMITS
  if (text.length > queryCharacters)
    throw new TooCostly(`The query has more than ${withCommas(queryCharacters)} characters`, SPLIT_REMEDY)
  if (text.split(/\r\n?|\n/).length > queryLines)
    throw new TooCostly(`The query has more than ${withCommas(queryLines)} lines`, SPLIT_REMEDY)
}

/** Fragments that spread each other twice double the query each time, and repeats of a field are compared in pairs. */
function checkWrittenOut(document: DocumentNode, context: ValidationContext): void {
  let selectionCount = 0

  function fieldsIn({ selections }: SelectionSetNode): FieldNode[] {
    selectionCount += selections.length
    if (selectionCount > LIMITS.fields) {
      const cause = `With its fragments written out, the query has more than ${withCommas(LIMITS.fields)} fields`
      throw new TooCostly(cause, 'Ask for fewer fields')
    }
    return selections.flatMap((selection) => {
      if (selection.kind === Kind.FIELD) return selection
      const fragment = selection.kind === Kind.INLINE_FRAGMENT ? selection : context.getFragment(selection.name.value)
      return fragment ? fieldsIn(fragment.selectionSet) : []
    })
  }

  function checkPlace(selectionSets: SelectionSetNode[]): void {
    const fields = new Set(selectionSets.flatMap(fieldsIn))
    for (const [key, repeats] of groupBy([...fields], ({ alias, name }) => (alias ?? name).value)) {
      if (repeats.length > LIMITS.repeats)
        throw new TooCostly(`The query asks ${repeats.length} times for "${key}" in one place`, 'Ask for it once')
      checkPlace(repeats.flatMap(({ selectionSet }) => selectionSet ?? []))
    }
  }

  for (const { selectionSet } of document.definitions.filter(isExecutableDefinitionNode)) checkPlace([selectionSet])
}

function faultsOfSize(document: DocumentNode, context: ValidationContext): readonly GraphQLError[] {
  try {
    checkLength(document.loc?.source.body ?? '')
    const faults = validate(context.getSchema(), document, [NoFragmentCyclesRule, ...armorRules], { maxErrors: 1 })
    if (faults.length > 0) return faults.slice(0, 1)
    checkWrittenOut(document, context)
    return []
  } catch (error) {
    if (error instanceof TooCostly) return [error]
    throw error
  }
}

/** The standard rules take quadratic or exponential time, so they do not get to see a query that is too large. */
export const querySizeRule: ValidationRule = (context) => ({
  Document(document) {
    const faults = faultsOfSize(document, context)
    for (const fault of faults) context.reportError(fault)
    // Null takes the document out of the visit that all rules share.
    return faults.length > 0 ? null : undefined
  },
})
