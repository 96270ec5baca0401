import { once } from 'node:events'
import type { Server } from 'node:http'
import { InputError } from '../../solver/internal.js'

/** `option` is the one that names the port. */
export async function listenAt(server: Server, host: string, port: number, option: string): Promise<void> {
  try {
    await once(server.listen(port, host), 'listening')
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException
    const place = `${host} port ${port}`
    throw new InputError(
      code === 'EADDRINUSE'
        ? { cause: `${place} is in use`, remedy: `Stop the other program, or choose another with ${option}` }
        : { cause: `The server cannot listen on ${place} (${code})`, remedy: `Check the address and ${option}` },
    )
  }
}
