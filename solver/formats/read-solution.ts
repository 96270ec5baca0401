/** Hands a solution or a series to the reader of its format. `name` labels it in messages and results. */
import type { Solution } from '../domain/records.js'
import { formatOf, wrongFormat } from './detect.js'
import { frameOfFile } from './file-frame.js'
import type { SolutionOptions } from './format.js'
import { InputFile } from './input-file.js'

/** Reads a SINEX solution or a series in any format. */
export function readSolution(name: string, bytes: Uint8Array, options: SolutionOptions = {}): Solution {
  const file = new InputFile(name, bytes)
  const read = formatOf(file)?.read.solution
  if (!read) throw wrongFormat(file, 'a SINEX solution or a series')
  const solution = read(file, options)
  const frame = frameOfFile(file, solution.frame)
  return frame === solution.frame ? solution : { ...solution, frame }
}
