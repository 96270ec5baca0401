import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome', 'chrome.exe']

/** The browser for the tests: the one that EPOCHFRAME_CHROMIUM names, or else the first on PATH. */
export function findChromium() {
  const onPath = (process.env.PATH ?? '').split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)))
  return process.env.EPOCHFRAME_CHROMIUM ?? onPath.find((path) => existsSync(path))
}
