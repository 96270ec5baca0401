/** From a stand-in for NGL's archive on loopback to the map, in the two commands that a user types. */
import { readdirSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { simulatedNgl } from '../e2e/testing/simulated-ngl.js'
import { startStandIn } from '../e2e/testing/stand-in.js'
import { sum, YEAR_DAYS } from '../solver/internal.js'
import { hasEnded, withServer } from './catalogue.js'
import { CLI, measureAsync, row, shown } from './processes.js'

const POLL_EVERY_MS = 500

interface Field {
  velocityField: { vectors: { code: string; velocity: { east: number; north: number } }[] }
}

/** The sum of the peaks of a process and of those that it started, as Linux reports them. */
function peakMegabytes(pid: number): number {
  const kilobytes = Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))![1])
  const parentOf = (other: string): number => {
    try {
      return Number(/PPid:\s*(\d+)/.exec(readFileSync(`/proc/${other}/status`, 'utf8'))![1])
    } catch {
      return NaN
    }
  }
  const children = readdirSync('/proc').filter((name) => /^\d+$/.test(name) && parentOf(name) === pid)
  return (kilobytes * 1024) / 1e6 + sum(children.map((child) => peakMegabytes(Number(child))))
}

export async function publicData(folder: string, stationCount: number, years: number): Promise<void> {
  const data = join(folder, 'data')
  const out = join(folder, 'public')
  for (const old of [data, out]) rmSync(old, { recursive: true, force: true })
  const { stations, files } = simulatedNgl(stationCount, Math.round(years * YEAR_DAYS))
  const standIn = await startStandIn(files)
  const options = ['--region', 'central-europe', '--max-stations', String(stationCount), '--base-url', standIn.url]
  const fetch = () =>
    measureAsync([process.execPath, CLI, 'fetch', 'ngl', ...options, '--out', out, '--data', data, '--quiet'], {
      no_proxy: '127.0.0.1',
    })
  try {
    const megabytes = sum(stations.map(({ series }) => series.length)) / 1e6
    row(`${stationCount} simulated stations of ${years} years, ${megabytes.toFixed(0)} MB`, 'Time, peak memory')
    row('`fetch ngl --data`: download and import', shown(await fetch()))

    const began = performance.now()
    await withServer(CLI, data, async (ask, pid) => {
      while (!(await hasEnded(ask, '1'))) await setTimeout(POLL_EVERY_MS)
      const { vectors } = (await ask<Field>('{ velocityField { vectors { code velocity { east north } } } }'))
        .velocityField
      const seconds = (performance.now() - began) / 1000
      row("`serve`, until the map's field can be read", shown({ seconds, megabytes: peakMegabytes(pid) }))

      const squares = vectors.map(({ code, velocity: { east, north } }) => {
        const truth = stations.find((station) => station.code === code)!.velocityEnu
        return ((east - 1000 * truth[0]) ** 2 + (north - 1000 * truth[1]) ** 2) / 2
      })
      const rms = Math.sqrt(sum(squares) / squares.length)
      row('Sites on the map, and their RMS error in east and north', `${vectors.length}, ${rms.toFixed(2)} mm/yr`)
    })

    standIn.sent.length = 0
    const again = await fetch()
    row(`The same fetch again, which downloads ${standIn.sent.length} files`, shown(again))
  } finally {
    await standIn.stop()
  }
}
