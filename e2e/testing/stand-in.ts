/** A stand-in for the public archives on loopback, with switches for what servers lack and for what goes wrong. */
import { createHash } from 'node:crypto'
import { once } from 'node:events'
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { gzipSync } from 'node:zlib'

/** By path, with its query. */
export type ArchiveFiles = Map<string, string | Buffer>

export interface Abilities {
  /** ETag, and 304 for If-None-Match. */
  etag: boolean
  /** Last-Modified, and 304 for If-Modified-Since. */
  lastModified: boolean
  head: boolean
  /** Without it a body ends with its connection. */
  contentLength: boolean
  listing: keyof typeof LISTINGS | false
}

/** Answers a request in place of the stand-in. It may call `proceed` to have it answered as usual. */
export type Fault = (response: ServerResponse, file: { content: Buffer; isGet: boolean; proceed: () => void }) => void

const LISTINGS = {
  apache: (names: string[]) =>
    '<!DOCTYPE HTML PUBLIC "-//W3C//DTD HTML 3.2 Final//EN">\n<html><body><pre><a href="?C=N;O=D">Name</a>' +
    `<a href="/">Parent Directory</a>\n${names.map((name) => `<a href="${name}">${name.slice(0, 20)}..&gt;</a>\n`).join('')}`,
  nginx: (names: string[]) =>
    `<html>\n<body><pre><a href="../">../</a>\n${names.map((name) => `<a href="${name}">${name}</a>   -\n`).join('')}`,
  python: (names: string[]) =>
    `<!DOCTYPE HTML>\n<html lang="en"><ul>\n${names.map((name) => `<li><a href="${name}">${name}</a></li>\n`).join('')}`,
}

function keepWriting(response: ServerResponse, chunk: Buffer, pauseMs: number): void {
  const write = () => response.write(chunk, (error) => error ?? setTimeout(write, pauseMs))
  write()
}

export const FAULTS = {
  status:
    (status: number, headers = {}): Fault =>
    (response) =>
      response.writeHead(status, headers).end(),
  page: (): Fault => (response) =>
    response.writeHead(200, { 'content-type': 'text/plain' }).end('\n<!DOCTYPE html><html>Down for maintenance</html>'),
  cutOff:
    ({ declared = true } = {}): Fault =>
    (response, { content }) => {
      const length = declared ? `Content-Length: ${content.length}\r\n` : ''
      response.socket!.write(`HTTP/1.1 200 OK\r\nConnection: close\r\n${length}\r\n`)
      response.socket!.end(content.subarray(0, (content.length >> 1) + 7))
    },
  endless:
    (): Fault =>
    (response, { isGet }) =>
      isGet ? keepWriting(response, Buffer.alloc(1 << 20, 'more '), 0) : response.end(),
  trickle:
    (bytes = 1): Fault =>
    (response, { isGet }) =>
      isGet ? keepWriting(response, Buffer.alloc(bytes, 'slow '), 20) : response.end(),
  silent: (): Fault => () => undefined,
  bomb: (): Fault => (response) => {
    const member = gzipSync(Buffer.alloc(10e6))
    response.writeHead(200, { 'content-encoding': 'gzip' }).end(Buffer.concat(Array<Buffer>(100).fill(member)))
  },
  /** The fault, for so many requests. */
  atFirst(count: number, fault: Fault): Fault {
    let seen = 0
    return (response, file) => (seen++ < count ? fault(response, file) : file.proceed())
  },
}

export async function startStandIn(files: ArchiveFiles, lacks: Partial<Abilities> = {}) {
  const can: Abilities = {
    etag: true,
    lastModified: true,
    head: true,
    contentLength: true,
    listing: 'apache',
    ...lacks,
  }
  const faults = new Map<string, Fault>()
  const requests: { method: string; path: string; userAgent?: string; time: number }[] = []
  /** The files that were sent with their content, listings aside. */
  const sent: string[] = []
  const load = { now: 0, most: 0 }
  const modified = new Map<string, string>()

  function listing(folder: string): Buffer | undefined {
    const below = [...files.keys()].filter((path) => path.startsWith(folder))
    const names = new Set(below.map((path) => /^[^/]*\/?/.exec(path.slice(folder.length))![0]))
    return can.listing && names.size > 0 ? Buffer.from(LISTINGS[can.listing]([...names].sort())) : undefined
  }

  function answer({ method, headers, url: path = '' }: IncomingMessage, response: ServerResponse, content?: Buffer) {
    if (method === 'HEAD' && !can.head) return response.writeHead(501).end()
    if (!content) return response.writeHead(404, { 'content-type': 'text/html' }).end('<html>Not Found</html>')
    const etag = `"${createHash('md5').update(content).digest('hex')}"`
    // Each new content is a minute younger than the one before.
    if (!modified.has(etag)) modified.set(etag, new Date(Date.UTC(2026, 0, 1, 0, modified.size)).toUTCString())
    if (can.etag) response.setHeader('etag', etag)
    if (can.lastModified) response.setHeader('last-modified', modified.get(etag)!)
    const isKnown = can.etag
      ? headers['if-none-match'] === etag
      : can.lastModified && headers['if-modified-since'] === modified.get(etag)
    if (isKnown) return response.writeHead(304).end()
    if (can.contentLength) response.setHeader('content-length', content.length)
    else response.setHeader('connection', 'close').removeHeader('transfer-encoding')
    if (method === 'GET' && files.has(path)) sent.push(path)
    return response.writeHead(200).end(content)
  }

  const server = createServer((request, response) => {
    const { method = '', url: path = '' } = request
    requests.push({ method, path, userAgent: request.headers['user-agent'], time: Date.now() })
    load.most = Math.max(load.most, ++load.now)
    response.on('close', () => load.now--)
    const file = files.get(path) ?? (path.endsWith('/') ? listing(path) : undefined)
    const content = typeof file === 'string' ? Buffer.from(file) : file
    const proceed = () => void answer(request, response, content)
    const fault = faults.get(path)
    if (fault) fault(response, { content: content ?? Buffer.alloc(0), isGet: method === 'GET', proceed })
    else proceed()
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`
  const stop = () => new Promise((resolve) => server.close(resolve).closeAllConnections())
  return { url, files, faults, requests, sent, load, stop }
}
