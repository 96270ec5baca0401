/** Bundles of CommonJS with their bytecode beside them. Compiling would take a fifth of a small adjustment's time. */
import { existsSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { fileURLToPath } from 'node:url'
import { Script } from 'node:vm'

/** V8 refuses bytecode that was made under other flags, but cannot tell all builds of Node.js apart. */
export const bytecodeFileOf = (bundle: string): string =>
  `${bundle}.${process.version}-${process.platform}-${process.arch}.bytecode`

/** Without bytecode for this engine, the source is compiled as usual. */
export function scriptOf(bundle: string): Script {
  const bytecode = bytecodeFileOf(bundle)
  return new Script(`(function (require, module, exports, __filename) {${readFileSync(bundle, 'utf8')}\n})`, {
    filename: bundle,
    cachedData: existsSync(bytecode) ? readFileSync(bytecode) : undefined,
  })
}

export function runBundle(url: URL): void {
  const [bundle, module] = [fileURLToPath(url), { exports: {} }]
  const run = scriptOf(bundle).runInThisContext() as (...commonJs: unknown[]) => void
  run(createRequire(url), module, module.exports, bundle)
}
