/** The built web app: static files, each page with a policy that lets only its own scripts run. */
import express, { type RequestHandler } from 'express'
import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { packageFile } from '../package-files.js'

/** Tiles are fetched only when a user turns that layer on. */
const POLICY = [
  "default-src 'self'",
  "img-src 'self' data: blob: https://tile.openstreetmap.org https://*.tile.opentopomap.org",
  "style-src 'self' 'unsafe-inline'",
  "frame-ancestors 'none'",
  "base-uri 'none'",
].join('; ')

function policyFor(page: string): string {
  const inline = [...readFileSync(page, 'utf8').matchAll(/<script(?![^>]*\ssrc=)[^>]*>([^]*?)<\/script>/g)]
  const hashes = inline.map(([, code = '']) => `'sha256-${createHash('sha256').update(code).digest('base64')}'`)
  return `${POLICY}; script-src 'self' ${hashes.join(' ')}`
}

export function webApp(): RequestHandler[] {
  const folder = packageFile('dist/web')
  const files = express.static(folder, {
    setHeaders(response, path) {
      if (path.endsWith('.html')) response.setHeader('Content-Security-Policy', policyFor(path))
      // These names hold a hash of the content.
      if (/[\\/]_next[\\/]static[\\/]/.test(path))
        response.setHeader('Cache-Control', 'public, max-age=31536000, immutable')
    },
  })
  const notFound: RequestHandler = (request, response, next) => {
    if (!request.headers.accept?.includes('text/html')) {
      next()
      return
    }
    response
      .status(404)
      .set('Content-Security-Policy', policyFor(`${folder}/404.html`))
      .sendFile('404.html', { root: folder })
  }
  return [files, notFound]
}
