/**
 * An esbuild plugin by which these modules are run when one of their exports is first used, and not at the start.
 * @param {string[]} names
 * @returns {import('esbuild').Plugin}
 */
export const loadedOnUse = (names) => ({
  name: 'loaded-on-use',
  setup(build) {
    const namespace = 'on-use'
    build.onResolve({ filter: new RegExp(`^(${names.join('|')})$`), namespace: 'file' }, ({ path }) => ({
      path,
      namespace,
    }))
    build.onLoad({ filter: /./, namespace }, async ({ path }) => {
      /** @type {unknown} */
      const module = await import(path)
      const keys = Object.keys(/** @type {object} */ (module)).filter((key) => key !== 'default')
      return {
        resolveDir: process.cwd(),
        contents: `for (const key of ${JSON.stringify(keys)})
          Object.defineProperty(exports, key, { enumerable: true, get: () => require(${JSON.stringify(path)})[key] })`,
      }
    })
  },
})
