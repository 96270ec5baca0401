// Forbids files to import each other in a circle. The published rules of this name pass over imports of types.
import { importRule, targetsOf } from './imports.js'

export const noCycle = importRule((file) => {
  /** A file that was searched for one import need not be searched for the next. @type {Set<string>} */
  const searched = new Set()

  /** The imports that lead from a file back to the linted one. @param {string} from @returns {string[] | undefined} */
  function wayBack(from) {
    if (from === file) return [file]
    if (searched.has(from)) return undefined
    searched.add(from)
    for (const next of targetsOf(from)) {
      const rest = wayBack(next)
      if (rest) return [from, ...rest]
    }
    return undefined
  }

  return (target) => {
    const way = wayBack(target)
    return way && `This import runs in a circle: ${way.join(' → ')}.`
  }
})
