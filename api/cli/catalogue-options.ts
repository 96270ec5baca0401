/** What the commands that use a catalogue share. Its code is loaded only when one of them runs, so that `adjust` starts fast. */
import { InvalidArgumentError, Option } from 'commander'
import { existsSync } from 'node:fs'
import { InputError } from '../../solver/internal.js'
import type { Catalogue } from '../catalogue/catalogue.js'
import { folderOf } from '../data-folder.js'
import type { Location } from '../database/connect.js'

export const dataOption = (fallback = 'epochframe-data'): Option =>
  new Option('--data <dir>', 'the data folder: stored files and, unless DATABASE_URL is set, the database').default(
    fallback,
  )

export const ownCatalogue = (dataFolder: string): Location => ({ dataFolder, databaseUrl: process.env.DATABASE_URL })

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text)
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`)
  }
}

/** Says that the process is asked to stop, or that its parent is gone. */
export function stopSignal(): AbortSignal {
  const stop = new AbortController()
  const abort = (): void => stop.abort()
  // `npm start` passes on a Ctrl-C that the terminal has sent already, so a second signal must not cut the first short.
  for (const event of ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK', 'disconnect']) process.on(event, abort)
  // A file that outgrows its limit is to fail as on a full disk. A dependency would let this signal end the process.
  process.on('SIGXFSZ', () => undefined)
  process.channel?.unref()
  if (process.send && !process.connected) abort()
  return stop.signal
}

export async function withCatalogue(
  location: Location,
  work: (catalogue: Catalogue, stopping: AbortSignal) => Promise<void>,
): Promise<void> {
  const stopping = stopSignal()
  const { Catalogue } = await import('../catalogue/catalogue.js')
  const catalogue = await Catalogue.open(location)
  try {
    await work(catalogue, stopping)
  } catch (error) {
    const trouble = catalogue.troubleOf(error)
    throw trouble ? new InputError(trouble) : error
  } finally {
    await catalogue.close()
  }
}

/** For commands that would have nothing to do in a new catalogue, and must not make one of a mistyped name. */
export function existingCatalogue(dataFolder: string): Location {
  const location = ownCatalogue(dataFolder)
  if (existsSync(location.databaseUrl ? dataFolder : folderOf(dataFolder, 'postgres'))) return location
  throw new InputError({
    file: dataFolder,
    cause: 'There is no catalogue here',
    remedy: 'Name its folder with --data, and set DATABASE_URL if it does not use the embedded database',
  })
}
