import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'

const require = createRequire(import.meta.url)
const MANIFEST = require.resolve('epochframe/package.json')

export const { version: VERSION, description: DESCRIPTION } = require(MANIFEST) as {
  version: string
  description: string
}

/** A file of this package, in a checkout or installed. */
export const packageFile = (...path: string[]): string => join(dirname(MANIFEST), ...path)

/** Differs between any two states of the sources, also under one version number. The build writes it. */
export const buildId = (): string => readFileSync(packageFile('dist/.sources'), 'utf8')
