/** The work that any thread, or any machine with the same cache, can do. Inputs and results are plain data. */
import { fitSolutions } from './residuals/fit.js'
import { stackChunk } from './normals/partial-normals.js'
import { fitComponents } from '../noise/noise-estimation.js'
import { regressComponents, scanComponents } from '../noise/noise-filter.js'
import { invertPiece } from '../linalg/large-inverse.js'
import { loadFiles } from './observations/load-files.js'
import { surveyComponents } from '../noise/noise-survey.js'
import { fitStation } from '../noise/station-fit.js'
import { searchSeries } from './quality/auto-events/series/search.js'

export const TASKS = {
  loadFiles,
  stackChunk,
  fitSolutions,
  fitComponents,
  scanComponents,
  regressComponents,
  surveyComponents,
  fitStation,
  searchSeries,
  invertPiece,
}
