import { existsSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { basename } from 'node:path'
import { Script } from 'node:vm'

/** A file with the function around a module of CommonJS, and its bytecode beside it. Without any for this engine, it is compiled as usual. */
export class Bundle {
  readonly bytecodeFile: string
  readonly script: Script

  constructor(private readonly path: string) {
    // V8 refuses bytecode that was made under other flags, but cannot tell all builds of Node.js apart.
    this.bytecodeFile = `${path}.${process.version}-${process.platform}-${process.arch}.bytecode`
    this.script = new Script(readFileSync(path).toString(), {
      filename: basename(path),
      cachedData: existsSync(this.bytecodeFile) ? readFileSync(this.bytecodeFile) : undefined,
    })
  }

  run(): void {
    const module = { exports: {} }
    const body = this.script.runInThisContext() as (...commonJs: unknown[]) => void
    body(createRequire(this.path), module, module.exports, this.path)
  }
}
