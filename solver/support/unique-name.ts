/** For a temporary file, which must be opened exclusively. `randomUUID` would cost a short run the loading of `node:crypto`. */
export const uniqueName = (): string =>
  [Date.now(), Math.random(), Math.random()].map((n) => n.toString(36).replace('0.', '')).join('-')
