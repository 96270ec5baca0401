/**
 * The paragraph of methods. A setting that had nothing to act on must not be claimed, so each sentence rests on what the
 * result holds, and on the settings only where the result cannot tell.
 */
import { Citations, type Work } from './literature.js'
import { dataSentences, modelSentences, eventSentences, transformationSentences } from './methods-model.js'
import { datumSentences, frameSentences } from './methods-frame.js'
import { noiseSentences, screeningSentences, weightSentences } from './methods-errors.js'
import type { Report } from './report-data.js'

const TOPICS = [
  dataSentences,
  modelSentences,
  eventSentences,
  transformationSentences,
  datumSentences,
  weightSentences,
  screeningSentences,
  noiseSentences,
  frameSentences,
]

export function methodsOf(report: Report): { paragraph: string; works: Work[] } {
  const cite = new Citations()
  const sentences = TOPICS.flatMap((topic) => topic(report, cite))
  return { paragraph: sentences.filter(Boolean).join(' '), works: cite.works }
}
