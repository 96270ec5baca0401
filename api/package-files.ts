import { readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'

// This file and its builds all lie one folder below it.
const MANIFEST = fileURLToPath(new URL('../package.json', import.meta.url))

export const { version: VERSION, description: DESCRIPTION } = JSON.parse(readFileSync(MANIFEST, 'utf8')) as {
  version: string
  description: string
}

/** A file of this package, in a checkout or installed. */
export const packageFile = (...path: string[]): string => join(dirname(MANIFEST), ...path)

/** A hash of the sources that the numbers depend on, which differs also under one version number. The build writes it. */
export const buildId = (): string => readFileSync(packageFile('dist/.solver'), 'utf8')
