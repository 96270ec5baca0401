/** The options that change where and how the archives are asked. A server's have `archive-` before their names. */
import { Option } from 'commander'
import { wholeNumber } from './catalogue-options.js'

const addAddress = (text: string, earlier: string[] = []): string[] => [...earlier, text]

export const baseUrlOption = (prefix = ''): Option =>
  new Option(`--${prefix}base-url <url>`, "a mirror, which takes the place of every archive's host").env(
    'EPOCHFRAME_ARCHIVE_BASE_URL',
  )

export const addressOption = (prefix = ''): Option =>
  new Option(`--${prefix}address <name=url>`, 'another address for one kind of file; may be repeated').argParser(
    addAddress,
  )

export const timeoutOption = (prefix = ''): Option =>
  new Option(`--${prefix}timeout <seconds>`, 'how long to wait for a silent archive (default: 20)').argParser(
    wholeNumber(1, 3600),
  )
