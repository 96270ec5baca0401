import { fileURLToPath } from 'node:url'

/** @type {import('next').NextConfig} */
export default {
  // Static files, which the API serves on its own port. Identifiers therefore go in query strings.
  output: 'export',
  trailingSlash: true,
  images: { unoptimized: true },
  turbopack: { root: fileURLToPath(new URL('..', import.meta.url)) },
  // `npm run typecheck` does that.
  typescript: { ignoreBuildErrors: true },
}
