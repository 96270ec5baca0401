import { listOf } from './wording.js'

/** Collects warnings, and says each once however many files or sites it concerns. */
export class Warnings {
  private readonly subjects = new Map<string, string[]>()

  /** How many subjects a warning names before it counts the rest. */
  constructor(private readonly named = 8) {}

  /** `subject` is a file or a site. */
  add(message: string, subject?: string): void {
    const subjects = this.subjects.get(message) ?? []
    if (subject !== undefined) subjects.push(subject)
    this.subjects.set(message, subjects)
  }

  /** What is added to the copy is not added here. */
  copy(): Warnings {
    const copy = new Warnings(this.named)
    for (const [message, subjects] of this.subjects) copy.subjects.set(message, [...subjects])
    return copy
  }

  list(): string[] {
    return [...this.subjects].map(([message, subjects]) =>
      subjects.length === 0 ? `${message}.` : `${listOf(subjects.sort(), this.named)}: ${message}.`,
    )
  }
}
