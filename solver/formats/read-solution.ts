/** Hands a solution or a series to the reader of its format. `name` labels it in messages and results. */
import type { Solution } from '../domain/records.js'
import { detectFormat, wrongFormat } from './detect.js'
import { InputFile } from './input-file.js'
import { readCoordinatesCsv } from './series/coordinates-csv.js'
import { readJplSeries } from './series/jpl.js'
import { readNgl } from './series/ngl.js'
import { readPboPos } from './series/pbo-pos.js'
import { readSinexTms } from './series/sinex-tms.js'
import { Sinex } from './sinex/blocks.js'
import { readSinexSolution, type SolutionOptions } from './sinex/solution.js'

/** Reads a SINEX solution or a series in any format. */
export function readSolution(name: string, bytes: Uint8Array, options: SolutionOptions = {}): Solution {
  const file = new InputFile(name, bytes)
  const format = detectFormat(file)
  switch (format) {
    case 'sinex':
      return readSinexSolution(new Sinex(file), options)
    case 'sinex-tms':
      return readSinexTms(new Sinex(file), options.placeOf)
    case 'txyz2':
    case 'tenv':
    case 'tenv3':
      return readNgl(file, format, options.placeOf)
    case 'pbo-pos':
      return readPboPos(file)
    case 'jpl-series':
      return readJplSeries(file, options.placeOf)
    case 'coordinates-csv':
      return readCoordinatesCsv(file)
    default:
      throw wrongFormat(file, 'a SINEX solution or a series')
  }
}
