/** One thing that is wrong with the input, and what to do about it. */
export interface Fault {
  file?: string
  /** Counted from 1. */
  line?: number
  /** A sentence without its full stop. */
  cause: string
  /** A sentence without its full stop. */
  remedy: string
  /** Set where all that is missing is the position of this site. */
  unplacedSite?: string
  /** Set where nothing is wrong with the input, and all that is missing is space on a disk. */
  noRoom?: true
}

/** In an error's message. Its `faults` has them all. */
const MOST_FAULTS_SHOWN = 20

export function describeFault({ file, line, cause, remedy }: Fault): string {
  const place = file === undefined ? '' : line === undefined ? `${file}: ` : `${file}, line ${line}: `
  return `${place}${cause}. ${remedy}.`
}

/** Input that the user can mend. Any other error from the solver is a bug. */
export class InputError extends Error {
  override readonly name = 'InputError'
  readonly faults: readonly Fault[]

  constructor(faults: Fault | readonly Fault[]) {
    const all = [faults].flat()
    const lines = all.slice(0, MOST_FAULTS_SHOWN).map(describeFault)
    if (all.length > lines.length) lines.push(`... and ${all.length - lines.length} more.`)
    super(lines.join('\n'))
    this.faults = all
  }
}

export function throwIfAny(faults: readonly Fault[]): void {
  if (faults.length > 0) throw new InputError(faults)
}

/** The faults of an InputError, so that several can be reported at once. Any other error goes on its way. */
export function faultsOf(error: unknown): readonly Fault[] {
  if (error instanceof InputError) return error.faults
  throw error
}
