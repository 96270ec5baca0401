/** Why one file could not be had. It never ends a fetch, which goes on with the other files. */
export class DownloadError extends Error {
  override readonly name = 'DownloadError'

  /**
   * `absent`: the archive does not have it there. `wrong`: what is there is something else. `unreachable` and `broken`
   * may pass: no answer came, or one that did not end well. `reason` and `remedy` are sentences without a full stop.
   */
  constructor(
    readonly kind: 'absent' | 'wrong' | 'unreachable' | 'broken',
    readonly reason: string,
    readonly remedy?: string,
  ) {
    super(reason)
  }
}

/** For `catch`: any other error goes on its way. */
export function asDownloadError(error: unknown): DownloadError {
  if (error instanceof DownloadError) return error
  throw error
}

export const cutOff = (): DownloadError => new DownloadError('broken', 'The download was cut off before its end')

export function sizeInWords(bytes: number): string {
  if (bytes < 1e6) return `${Math.ceil(bytes / 1e3)} kB`
  return bytes < 1e9 ? `${(bytes / 1e6).toFixed(bytes < 1e7 ? 1 : 0)} MB` : `${(bytes / 1e9).toFixed(1)} GB`
}
