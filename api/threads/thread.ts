/** The entry of the threads that do all heavy reading and computing, so that no event loop has to wait for it. */
import { faultsOf, fitField, inspect, type Fault } from '../../solver/internal.js'
import { computeRun } from './compute-run.js'
import { computeDeformation } from './deformation.js'
import { describeFile } from './describe-file.js'
import { describeSources } from './describe-sources.js'
import { interpolateGrid, interpolatePlaces } from './interpolate.js'
import { readStoredField, readStoredReference } from './stored-reference.js'
import { writeStoredReport } from './stored-report.js'
import { workOnOffer } from './task-board.js'
import { unpackArchive } from './unpack-archive.js'

/** An error loses its class between threads, so input faults travel as values. */
export type Reply<Value> = { value: Value } | { faults: readonly Fault[] }

const replying =
  <Order, Value>(work: (order: Order) => Value | Promise<Value>) =>
  async (order: Order): Promise<Reply<Value>> => {
    try {
      return { value: await work(order) }
    } catch (error) {
      return { faults: faultsOf(error) }
    }
  }

export const wake = replying((nothing: null) => nothing)
export const describe = replying(describeFile)
export const describeAll = replying(describeSources)
export const inspectBytes = replying(({ name, bytes }: { name: string; bytes: Uint8Array }) => inspect(name, bytes))
export const compute = replying(computeRun)
export const help = replying(workOnOffer)
export const unpack = replying(unpackArchive)
export const field = replying(readStoredField)
export const fit = replying(fitField)
export const deformation = replying(computeDeformation)
export const grid = replying(interpolateGrid)
export const places = replying(interpolatePlaces)
export const reference = replying(readStoredReference)
export const report = replying(writeStoredReport)

/** The pool loads the default export when it starts a thread. */
export default describe
