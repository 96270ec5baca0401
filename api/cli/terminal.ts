/** Output for people: results on standard output, progress and errors on standard error. */
import { SingleBar } from 'cli-progress'
import type { OnProgress } from '../progress.js'

/** Names come from files, and must not be able to steer the terminal. */
const printable = (text: string): string => text.replace(/[^\P{Cc}\n]/gu, '\uFFFD')

export const print = (text: string): void => void process.stdout.write(printable(text))
export const printError = (text: string): void => void process.stderr.write(printable(text))

const LOG_EVERY_MS = 5000

/**
 * Runs some work with a progress bar, or with a line now and then where standard error is not a terminal. While it runs,
 * the work prints with `say`, which keeps clear of the bar.
 */
export async function withProgress<Outcome>(
  quiet: boolean,
  work: (report: OnProgress, say: (text: string) => void) => Promise<Outcome>,
): Promise<Outcome> {
  if (quiet) return work(() => undefined, print)
  if (!process.stderr.isTTY) {
    let last = { label: '', time: 0 }
    return work((label, done, total) => {
      if (label === last.label && done < total && performance.now() - last.time < LOG_EVERY_MS) return
      last = { label, time: performance.now() }
      printError(`${label} ${done}/${total}\n`)
    }, print)
  }
  const bar = new SingleBar({ format: '{label} [{bar}] {value}/{total}', clearOnComplete: true, linewrap: true })
  const start = (): void => bar.start(1, 0, { label: 'Starting' })
  const say = (text: string): void => {
    bar.stop()
    print(text)
    start()
  }
  start()
  try {
    return await work((label, done, total) => {
      bar.setTotal(total)
      bar.update(done, { label })
    }, say)
  } finally {
    bar.stop()
  }
}
