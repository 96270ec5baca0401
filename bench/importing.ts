/** `epochframe import` into a new catalogue and again, beside another build if one is given. */
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { dateOf, DAY_MS } from '../solver/internal.js'
import { CLI, epochframe, medianRun, row, simulated, type Measured } from './processes.js'
import { codeOf, seriesText } from './series.js'

const STATIONS = 300
const DAYS_OF_15_YEARS = 5479
const EVENTS = 3000

/** Imports that follow each other in one catalogue, which the first makes. */
type Sequence = { title: string; path: string }[]

function dailyFiles(folder: string): Sequence {
  const options = '--permanent-sites 30 --years 4 --interval-days 1 --jumps 10 --epoch-sites 0 --campaigns 0'
  const path = simulated(join(folder, 'n30-4y'), options)
  return [
    { title: '1,461 daily SINEX files of 30 sites', path },
    { title: 'The same files again', path },
  ]
}

function stationSeries(folder: string): Sequence {
  function written(days: number): string {
    const path = join(folder, `series-${days}`)
    if (existsSync(path)) return path
    mkdirSync(path)
    for (let site = 0; site < STATIONS; site++)
      writeFileSync(join(path, `${codeOf(site)}.txyz2`), seriesText(site, days, 1))
    return path
  }
  const grown = written(DAYS_OF_15_YEARS + 7)
  return [
    { title: '300 daily series of 15 years', path: written(DAYS_OF_15_YEARS) },
    { title: 'The same series, each a week longer', path: grown },
    { title: 'Those again', path: grown },
  ]
}

function eventsTable(folder: string): Sequence {
  const path = join(folder, 'events.csv')
  const rows = Array.from({ length: EVENTS }, (_, i) => `P000,${dateOf(Date.UTC(2000, 0) + i * DAY_MS)},step\n`)
  writeFileSync(path, `site,epoch,kind\n${rows.join('')}`)
  return [
    { title: '3,000 events of one site', path },
    { title: 'The same events again', path },
  ]
}

const shown = ({ seconds, cpuSeconds }: Measured): string => `${seconds.toFixed(1)} s (${cpuSeconds.toFixed(1)} s)`

/** `baseline` is the path of the other build's command. The builds take turns. */
export function importing(folder: string, baseline: string | undefined, runs: number): void {
  const data = join(folder, 'data')
  function timed(sequence: Sequence, cli: string): Measured[] {
    rmSync(data, { recursive: true, force: true })
    return sequence.map(({ path }) => epochframe(['import', path, '--data', data], { cli }))
  }

  row('Simulated files: time (CPU time)', 'This build', ...(baseline ? ['Baseline', 'Times faster'] : []))
  for (const sequenceIn of [dailyFiles, stationSeries, eventsTable]) {
    const sequence = sequenceIn(folder)
    const rounds = Array.from({ length: runs }, () => ({
      theirs: baseline === undefined ? [] : timed(sequence, baseline),
      ours: timed(sequence, CLI),
    }))
    for (const [i, { title }] of sequence.entries()) {
      const ours = medianRun(rounds.map((round) => round.ours[i]!))
      const theirs = baseline === undefined ? undefined : medianRun(rounds.map((round) => round.theirs[i]!))
      row(title, shown(ours), ...(theirs ? [shown(theirs), (theirs.seconds / ours.seconds).toFixed(1)] : []))
    }
  }
}
