import { readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'

// This file and its builds all lie one folder below it.
const MANIFEST = fileURLToPath(new URL('../package.json', import.meta.url))

const manifest = JSON.parse(readFileSync(MANIFEST, 'utf8')) as {
  version: string
  description: string
  dependencies: Record<string, string>
}

export const VERSION = manifest.version
export const DESCRIPTION = manifest.description
/** The pinned version of each library that the package needs to run. */
export const DEPENDENCIES = manifest.dependencies

/** A file of this package, in a checkout or installed. */
export const packageFile = (...path: string[]): string => join(dirname(MANIFEST), ...path)

/** A hash of the sources that the numbers depend on, which differs also under one version number. The build writes it. */
export const buildId = (): string => readFileSync(packageFile('dist/.solver'), 'utf8')
