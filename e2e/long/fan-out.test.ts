import { existsSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { expect, onTestFinished, test } from 'vitest'
import { writeSimulation } from '../../solver/index.js'
import { folderWith } from '../../solver/testing/folders.js'
import { smallNetwork } from '../../solver/testing/problems.js'
import { epochframe, launch } from '../testing/command.js'
import { expectSameAsFiles } from '../testing/same-numbers.js'
import { serve, until } from '../testing/server.js'

test('a second worker takes pieces of an adjustment and is killed midway, and the answer is the same', async () => {
  const folder = folderWith()
  await writeSimulation(smallNetwork({ permanentSites: 40, intervalDays: 2, blunders: 0.002 }), join(folder, 'sim'))
  const server = await serve(folder, ['--no-worker'])
  const start = () => launch(folder, ['worker', '--data', 'data'], /waits/, { EPOCHFRAME_LOG: 'info' })
  const [owner, second] = [await start(), await start()]
  onTestFinished(async () => void (await Promise.all([owner.stop('SIGKILL'), second.stop('SIGKILL'), server.stop()])))
  epochframe(folder, 'import', 'sim/project.json', '--data', 'data')
  await until(() => JSON.parse(epochframe(folder, 'doctor', '--json', '--data', 'data').stdout).setUp.Workers === '2')

  const tasks = join(folder, 'data/tasks')
  const pieces = (pattern: RegExp): number => {
    try {
      return readdirSync(tasks, { recursive: true, encoding: 'utf8' }).filter((name) => pattern.test(name)).length
    } catch {
      return 0
    }
  }
  /** Holds the owner while pieces are on offer, so that the second worker need not win a race. False if it ends unhelped. */
  async function secondKilledDuring(id: string) {
    for (let helped = false; !helped;) {
      const seen = await until(() => (pieces(/-\w{12}$/) > 1 ? 'offers' : server.ifEnded(id)))
      if (seen !== 'offers') return false
      owner.child.kill('SIGSTOP')
      second.child.kill('SIGCONT')
      const deadline = Date.now() + 4000
      await until(() => (helped = pieces(/\.done$/) > 1) || Date.now() > deadline)
      second.child.kill(helped ? 'SIGKILL' : 'SIGSTOP')
      owner.child.kill('SIGCONT')
      // It may have been held between writing its offers and queueing them.
      await setTimeout(50)
    }
    return true
  }
  second.child.kill('SIGSTOP')
  const id = await until(async () => {
    const started = await server.start()
    const killed = await secondKilledDuring(started)
    expect(await server.ended(started)).toMatchObject({ status: 'SUCCEEDED', attempts: 1 })
    return killed && started
  })
  await expectSameAsFiles(server, id, join(folder, 'sim/project.json'))
  const [line] = await until(() => new RegExp(`.*"adjustment":${id},.*"Adjusted".*`).exec(owner.output.stderr))
  expect(JSON.parse(line!).fromOtherWorkers).toBeGreaterThan(0)
  expect(existsSync(tasks) && readdirSync(tasks)).toEqual([])
})
