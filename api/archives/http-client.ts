/** The only code that reaches the network. It asks politely, and puts whatever goes wrong into words. */
import { setTimeout as sleep } from 'node:timers/promises'
import { EnvHttpProxyAgent, request } from 'undici'
import { InputError } from '../../solver/internal.js'
import { VERSION } from '../package-files.js'
import { asDownloadError, DownloadError } from './download-error.js'
import { discard, headerOf, lengthOf, readBody, type Answer, type Body } from './response-body.js'

export const MOST_CONNECTIONS = 3
const DEFAULT_TIMEOUT_SECONDS = 20

const ATTEMPTS = 4
/** An attempt that ran into a time-out has cost much more than one that failed at once. */
const ATTEMPTS_AFTER_TIMEOUT = 2
const LONGEST_WAIT_SECONDS = 120
const MOST_REDIRECTS = 5
/** A host that has failed for so many files in a row is left alone. */
const MOST_FAILURES_IN_A_ROW = 3 * MOST_CONNECTIONS

const HEADERS = {
  'user-agent': `epochframe/${VERSION} (GNSS velocity fields)`,
  accept: '*/*',
  'accept-encoding': 'identity',
}

export interface ClientOptions {
  signal: AbortSignal
  /** Whether no redirect may leave the host, not even for its HTTPS or its www. */
  keepsToHost: boolean
  timeoutSeconds?: number
  /** Before the second attempt. It doubles with each further one. */
  firstPauseMs?: number
  onWait: (host: string, seconds: number) => void
}

/** What a server tells of a file without sending it. */
export interface Version {
  etag?: string
  lastModified?: string
  bytes?: number
}

export interface Download extends Body {
  version: Version
  /** After redirects. */
  url: URL
}

interface Host {
  notBefore: number
  failuresInARow: number
  answersHead?: boolean
}

function proxyFrom(variable: string): string {
  const text = process.env[variable.toLowerCase()] ?? process.env[variable] ?? ''
  const address = text === '' || text.includes('://') ? text : `http://${text}`
  if (address === '' || (/^https?:/i.test(address) && URL.canParse(address))) return address
  throw new InputError({ cause: `${variable} is not an HTTP proxy`, remedy: 'Write it like http://proxy:3128' })
}

export class HttpClient {
  private readonly dispatcher: EnvHttpProxyAgent
  private readonly timeoutSeconds: number
  private readonly hosts = new Map<string, Host>()

  constructor(private readonly options: ClientOptions) {
    this.timeoutSeconds = options.timeoutSeconds ?? DEFAULT_TIMEOUT_SECONDS
    this.dispatcher = new EnvHttpProxyAgent({
      httpProxy: proxyFrom('HTTP_PROXY'),
      httpsProxy: proxyFrom('HTTPS_PROXY'),
      // Many proxies tunnel only to the port of HTTPS.
      proxyTunnel: false,
      connections: MOST_CONNECTIONS,
      connect: { timeout: 1000 * this.timeoutSeconds },
      headersTimeout: 0,
      bodyTimeout: 0,
    })
  }

  /** `accept` may refuse the content with a `DownloadError`. If that is one that may pass, it is asked for again. */
  get<Outcome>(url: URL, mostBytes: number, accept: (download: Download) => Promise<Outcome>): Promise<Outcome> {
    return this.withRetries(url, async () => {
      const { answer, finalUrl } = await this.ask('GET', url)
      const body = await readBody(answer, mostBytes, this.timeoutSeconds)
      return accept({ version: versionOf(answer), url: finalUrl, ...body })
    })
  }

  /** Undefined where the server cannot be asked with HEAD. */
  async head(url: URL): Promise<Version | undefined> {
    const host = this.hostOf(url)
    if (host.answersHead === false || host.failuresInARow >= MOST_FAILURES_IN_A_ROW) return undefined
    try {
      const { answer } = await this.ask('HEAD', url)
      discard(answer)
      host.answersHead = true
      return versionOf(answer)
    } catch (error) {
      // Some servers answer every HEAD with 404.
      if (asDownloadError(error).kind === 'absent' && host.answersHead) throw error
      if (error instanceof ComeBackLater) {
        host.failuresInARow++
        throw error
      }
      return undefined
    }
  }

  /** As `head`, for a server without it: a GET that is broken off. With `known`, an unchanged file is not even begun. */
  peek(url: URL, known: Version = {}): Promise<Version> {
    const conditions = { 'if-none-match': known.etag, 'if-modified-since': known.lastModified }
    return this.withRetries(url, async () => {
      const { answer } = await this.ask('GET', url, conditions)
      discard(answer)
      return answer.statusCode === 304 ? known : versionOf(answer)
    })
  }

  close(): Promise<void> {
    return this.dispatcher.destroy()
  }

  private hostOf({ origin }: URL): Host {
    const host = this.hosts.get(origin) ?? { notBefore: 0, failuresInARow: 0 }
    this.hosts.set(origin, host)
    return host
  }

  private async withRetries<Outcome>(url: URL, attempt: () => Promise<Outcome>): Promise<Outcome> {
    const { signal, firstPauseMs = 1000 } = this.options
    const host = this.hostOf(url)
    if (host.failuresInARow >= MOST_FAILURES_IN_A_ROW)
      throw new DownloadError('unreachable', `It was not asked for, because ${url.host} had failed again and again`)
    for (let count = 1; ; count++) {
      const began = performance.now()
      try {
        const outcome = await attempt()
        host.failuresInARow = 0
        return outcome
      } catch (error) {
        signal.throwIfAborted()
        const { kind } = asDownloadError(error)
        const timedOut = performance.now() - began > 900 * this.timeoutSeconds
        const mayPass = (kind === 'unreachable' || kind === 'broken') && !(error instanceof ComeBackLater)
        if (!mayPass || count >= (timedOut ? ATTEMPTS_AFTER_TIMEOUT : ATTEMPTS)) {
          host.failuresInARow = kind === 'unreachable' ? host.failuresInARow + 1 : 0
          throw error
        }
      }
      await sleep(firstPauseMs * 2 ** (count - 1), undefined, { signal })
    }
  }

  /** Follows redirects, and gives only an answer of 200, or of 304 to conditions. */
  private async ask(method: 'GET' | 'HEAD', url: URL, conditions: Record<string, string | undefined> = {}) {
    const isConditional = Object.values(conditions).some(Boolean)
    let finalUrl = url
    for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
      const answer = await this.send(method, finalUrl, conditions)
      const { statusCode } = answer
      if (statusCode === 200 || (statusCode === 304 && isConditional)) return { answer, finalUrl }
      discard(answer)
      const location = headerOf(answer, 'location')
      if (statusCode < 300 || statusCode >= 400 || location === undefined) throw this.refusal(method, finalUrl, answer)
      finalUrl = this.redirected(finalUrl, location)
    }
    throw new DownloadError('wrong', 'The archive redirects it again and again')
  }

  private async send(method: 'GET' | 'HEAD', url: URL, conditions: Record<string, string | undefined>) {
    const { signal, onWait } = this.options
    const host = this.hostOf(url)
    while (host.notBefore > Date.now()) {
      onWait(url.host, Math.ceil((host.notBefore - Date.now()) / 1000))
      await sleep(host.notBefore - Date.now(), undefined, { signal })
    }
    signal.throwIfAborted()
    const cancel = new AbortController()
    const abort = (): void => cancel.abort()
    const timer = setTimeout(abort, 1000 * this.timeoutSeconds)
    signal.addEventListener('abort', abort)
    const release = (): void => signal.removeEventListener('abort', abort)
    try {
      const headers = { ...HEADERS, ...conditions }
      const answering = request(url, { method, headers, dispatcher: this.dispatcher, signal: cancel.signal })
      // undici heeds the signal only once it is connected, and a proxy may never let it connect.
      const answer = await Promise.race([answering, rejectionOn(cancel.signal)])
      answer.body.once('close', release)
      return answer
    } catch (error) {
      release()
      signal.throwIfAborted()
      const { code, message } = error as NodeJS.ErrnoException
      const how = cancel.signal.aborted ? `within ${this.timeoutSeconds} s` : `(${message || code})`
      const remedy = 'Check the connection, and HTTPS_PROXY if you need a proxy, and try again'
      throw new DownloadError('unreachable', `There was no answer from ${url.host} ${how}`, remedy)
    } finally {
      clearTimeout(timer)
    }
  }

  private redirected(from: URL, location: string): URL {
    const to = URL.canParse(location, from.href) ? new URL(location, from) : undefined
    const bare = ({ host }: URL): string => host.replace(/^www\./, '')
    const isSameSite = to?.protocol === 'https:' && bare(to) === bare(from) && !this.options.keepsToHost
    if (to && (to.origin === from.origin || isSameSite)) return to
    const target = (to?.href ?? location).slice(0, 200)
    throw new DownloadError('wrong', `It has moved to ${target}, and a redirect to another host is not followed`)
  }

  private refusal(method: string, url: URL, answer: Answer): DownloadError {
    const { statusCode } = answer
    const host = this.hostOf(url)
    if (method === 'HEAD' && (statusCode === 405 || statusCode === 501)) host.answersHead = false
    if (statusCode === 404 || statusCode === 410)
      return new DownloadError('absent', `The archive does not have it at this address (status ${statusCode})`)
    if (statusCode === 407)
      return new DownloadError('unreachable', 'The proxy wants a password', 'Put it into HTTPS_PROXY or HTTP_PROXY')
    if (statusCode < 500 && statusCode !== 408 && statusCode !== 429)
      return new DownloadError('wrong', `The archive refuses it (status ${statusCode})`)

    const seconds = secondsToWait(headerOf(answer, 'retry-after'))
    if (seconds > LONGEST_WAIT_SECONDS) return new ComeBackLater(statusCode, seconds)
    host.notBefore = Math.max(host.notBefore, Date.now() + 1000 * seconds)
    return new DownloadError('unreachable', `The archive is busy or out of order (status ${statusCode})`)
  }
}

const rejectionOn = (signal: AbortSignal): Promise<never> =>
  new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason as Error)))

class ComeBackLater extends DownloadError {
  constructor(status: number, seconds: number) {
    const reason = `The archive asks to come back in ${Math.ceil(seconds / 60)} minutes (status ${status})`
    super('unreachable', reason, 'Try again then')
  }
}

/** Retry-After is a number of seconds or a date. */
function secondsToWait(retryAfter = ''): number {
  const seconds = /^[\d.]+$/.test(retryAfter) ? Number(retryAfter) : (Date.parse(retryAfter) - Date.now()) / 1000
  return seconds > 0 ? seconds : 0
}

const versionOf = (answer: Answer): Version => ({
  etag: headerOf(answer, 'etag'),
  lastModified: headerOf(answer, 'last-modified'),
  bytes: lengthOf(answer),
})
