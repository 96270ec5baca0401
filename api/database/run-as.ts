import { InputError } from '../../solver/internal.js'

/** PostgreSQL refuses to run as root, so root runs it as `nobody`. */
export const RUN_AS = process.getuid?.() === 0 ? { uid: 65_534, gid: 65_534 } : undefined

/** macOS has no user of that number, and PostgreSQL needs one with a name. */
export function refuseRootOnMacOs(): void {
  if (!RUN_AS || process.platform !== 'darwin') return
  throw new InputError({
    cause: 'On macOS the embedded PostgreSQL cannot be run by root',
    remedy: 'Run the command without sudo, or set DATABASE_URL',
  })
}
