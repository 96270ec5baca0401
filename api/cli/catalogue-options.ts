/** What the commands that use a catalogue share. Its code is loaded only when one of them runs, so that `adjust` starts fast. */
import { InvalidArgumentError, Option } from 'commander'
import type { Catalogue, Location } from '../catalogue/catalogue.js'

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

/** Runs some work on an open catalogue. The signal says that the process is asked to stop, or that its parent is gone. */
export async function withCatalogue(
  location: Location,
  work: (catalogue: Catalogue, stopping: AbortSignal) => Promise<void>,
): Promise<void> {
  const stop = new AbortController()
  const abort = (): void => stop.abort()
  // `npm start` passes on a Ctrl-C that the terminal has sent already, so a second signal must not cut the first short.
  for (const event of ['SIGINT', 'SIGTERM', 'SIGHUP', 'disconnect']) process.on(event, abort)
  process.channel?.unref()
  if (process.send && !process.connected) abort()

  const { Catalogue } = await import('../catalogue/catalogue.js')
  const catalogue = await Catalogue.open(location)
  try {
    await work(catalogue, stop.signal)
  } finally {
    await catalogue.close()
  }
}
