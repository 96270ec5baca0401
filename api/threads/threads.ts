import { MessageChannel } from 'node:worker_threads'
import { Piscina } from 'piscina'
import { InputError } from '../../solver/internal.js'
import type { RunResult } from '../catalogue/runs.js'
import { packageFile } from '../package-files.js'
import type { News, RunOrder } from './compute-run.js'
import type * as tasks from './thread.js'
import type { Reply } from './thread.js'

type ValueOf<Name extends keyof typeof tasks> = Extract<
  Awaited<ReturnType<(typeof tasks)[Name]>>,
  { value: unknown }
>['value']

function valueOf<Value>(reply: Reply<Value>): Value {
  if ('faults' in reply) throw new InputError(reply.faults)
  return reply.value
}

/** Threads start when needed and end when idle. */
export class Threads {
  private readonly pool: Piscina

  constructor(maxThreads: number) {
    this.pool = new Piscina({
      filename: packageFile('dist/thread.js'),
      minThreads: 0,
      maxThreads,
      // A thread that is still warm re-adjusts a second sooner.
      idleTimeout: 300_000,
      atomics: 'disabled',
    })
  }

  /** Runs one of the tasks that thread.ts exports. */
  async run<Name extends Exclude<keyof typeof tasks, 'default' | 'compute'>>(
    name: Name,
    input: Parameters<(typeof tasks)[Name]>[0],
  ): Promise<ValueOf<Name>> {
    return valueOf((await this.pool.run(input, { name })) as Reply<ValueOf<Name>>)
  }

  /** Has a thread start while its task is being prepared. If that fails, the task will say why. */
  wake(): void {
    this.run('wake', null).catch(() => undefined)
  }

  /** The signal ends the thread at once, even inside a factorisation. */
  async compute(input: Omit<RunOrder, 'port'>, onNews: (news: News) => void, signal: AbortSignal): Promise<RunResult> {
    const { port1, port2: port } = new MessageChannel()
    port1.on('message', onNews)
    try {
      return valueOf(
        (await this.pool.run(
          { ...input, port },
          { name: 'compute', signal, transferList: [port] },
        )) as Reply<RunResult>,
      )
    } finally {
      port1.close()
    }
  }

  close(): Promise<void> {
    return this.pool.destroy()
  }
}
