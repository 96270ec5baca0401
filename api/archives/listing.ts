/** What a folder of an archive holds. Its names only ever choose among addresses, and never name a file here. */
import { asDownloadError, type DownloadError } from './download-error.js'
import type { HttpClient } from './http-client.js'

const MOST_LISTING_BYTES = 8e6
const PLAIN_NAME = /^\w[\w.-]{0,99}\/?$/

/** The entries of the folder itself, by the page's links or, where it has none, by its words. Folders end in a slash. */
export function namesIn(page: string, folder: URL): string[] {
  const links = Array.from(page.matchAll(/href\s*=\s*["']?([^"'\s>]{1,500})/gi), ([, link]) => link!)
  const names = (links.length > 0 ? links : page.split(/[\s",]+/)).flatMap((link) => {
    const target = URL.canParse(link, folder.href) ? new URL(link, folder).href : ''
    return target.startsWith(folder.href) ? target.slice(folder.href.length) : []
  })
  return [...new Set(names.filter((name) => PLAIN_NAME.test(name)))]
}

export function listFolder(client: HttpClient, folder: URL): Promise<string[] | DownloadError> {
  return client
    .get(folder, MOST_LISTING_BYTES, ({ unpacked, url }) => Promise.resolve(namesIn(unpacked.toString('latin1'), url)))
    .catch(asDownloadError)
}
