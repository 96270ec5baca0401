/** Told how far a stage of some long work has come. */
export type OnProgress = (stage: string, done: number, total: number) => void
