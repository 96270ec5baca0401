/** Milliseconds from some start. The first use of `performance` would load a dozen modules. */
export const now = (): number => 1000 * process.uptime()
