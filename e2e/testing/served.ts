import { afterAll, beforeAll } from 'vitest'
import { folderWith } from '../../solver/testing/folders.js'
import { epochframe } from './command.js'
import { serve } from './server.js'

/** A server on a folder with these files, for the tests of one `describe`. */
export function served(files, args: string[] = []) {
  const it: any = { folder: folderWith(files) }
  beforeAll(async () => Object.assign(it, await serve(it.folder, args)))
  afterAll(() => it.stop())
  it.import = (...args) => JSON.parse(epochframe(it.folder, 'import', '--data', 'data', '--json', ...args).stdout).files
  return it
}
