/** A Bernese coordinate (CRD) file as the solution of a campaign. It has no covariance, so its stations are independent. */
import type { Solution } from '../../domain/records.js'
import { LocalFrame } from '../../geodesy/local-frame.js'
import type { Vector3 } from '../../geodesy/vector.js'
import { groupBy } from '../../support/group-by.js'
import { listOf } from '../../support/wording.js'
import type { SolutionOptions } from '../format.js'
import type { InputFile } from '../input-file.js'
import { statedOrAssumedSigmas } from '../stated-sigmas.js'
import { readCoordinates, type BerneseRow } from './bernese-table.js'

const diagonal = ([a, b, c]: Vector3): number[] => [a * a, 0, 0, 0, b * b, 0, 0, 0, c * c]

export function readBerneseCampaign(file: InputFile, { sigmaMm }: SolutionOptions): Solution {
  const { rows, frame, epoch, simulated } = readCoordinates(file)
  refuseRepeatedStations(file, rows)
  const covarianceOf = ({ values, sigmas }: BerneseRow): number[] =>
    sigmas?.every((sigma) => sigma > 0)
      ? diagonal(sigmas)
      : [...new LocalFrame(values).covarianceToXyz(diagonal(statedOrAssumedSigmas(file, sigmaMm)))]
  return {
    name: file.name,
    layout: 'network',
    points: rows.map(({ site, domes, values }) => ({ site, domes, epoch, position: values })),
    covariance: { form: 'blocks', values: Float64Array.from(rows.flatMap(covarianceOf)) },
    frame,
    simulated,
    warnings: file.warnings,
  }
}

function refuseRepeatedStations(file: InputFile, rows: readonly BerneseRow[]): void {
  const stations = groupBy(rows, ({ site, domes }) => `${site} ${domes}`)
  const repeated = [...stations.values()].flatMap((same) => same[1] ?? [])
  if (repeated.length === 0) return
  throw file.error({
    line: repeated[0]!.line.number,
    cause: `The file has several rows for ${listOf(repeated.map(({ site }) => site))}, as a multi-year solution does`,
    remedy: 'Keep one row of each station, or name the file as "reference" in the datum',
  })
}
