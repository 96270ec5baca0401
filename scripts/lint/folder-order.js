// Holds imports between folders to one direction.
import { importRule } from './imports.js'

/** The files that lie in a folder itself. Where an order leaves them out, only circles of files are forbidden. */
const FILES = '*'

/** The parts of a folder, lowest first. Each may import from those before it. @type {Record<string, string[]>} */
const ORDERS = {
  drawing: ['map', 'plots'],
  solver: [
    'support',
    'linalg',
    'geodesy',
    'domain',
    'storage',
    'parallel',
    'formats',
    'noise',
    'analysis',
    'adjust',
    'project',
    'report',
    'export',
    'init',
    'simulate',
    FILES,
  ],
  'solver/adjust': ['observations', 'model', 'constraints', 'normals', 'residuals', 'quality', 'output', FILES],
  'solver/formats': ['tables', 'sinex', 'series', 'references', 'equipment', 'fields'],
  api: [
    FILES,
    'database',
    'catalogue',
    'threads',
    'import',
    'archives',
    'export',
    'jobs',
    'upkeep',
    'demo',
    'graphql',
    'http',
    'cli',
  ],
  'api/catalogue': ['generated', 'import', 'corrections'],
  'api/graphql': ['limits', 'types'],
  web: [
    'styles',
    'client',
    'ui',
    'figures',
    'map',
    'plots',
    'settings',
    'archives',
    'shell',
    'field',
    'deformation',
    'grid',
    'published',
    'map-page',
    'corrections',
    'occupations',
    'baseline',
    'site',
    'review',
    'campaigns',
    'adjustments',
    'app',
  ],
}

export const folderOrder = importRule((file) => (target) => {
  const from = file.split('/').slice(0, -1)
  const to = target.split('/').slice(0, -1)
  let depth = 0
  while (depth < from.length && from[depth] === to[depth]) depth++
  const folder = from.slice(0, depth).join('/')
  const importer = from[depth] ?? FILES
  const imported = to[depth] ?? FILES
  // What drawing/, solver/, api/ and web/ may know of each other is in eslint.config.js.
  if (depth === 0 || importer === imported) return undefined

  const order = ORDERS[folder] ?? []
  const unlisted = [importer, imported].filter((part) => !order.includes(part))
  if (unlisted.includes(FILES)) return undefined
  if (unlisted[0]) return `Give ${folder}/${unlisted[0]} its place in the order of scripts/lint/folder-order.js.`
  if (order.indexOf(imported) < order.indexOf(importer)) return undefined
  return `Imports run one way: ${folder}/${importer} lies below ${folder}/${imported}, and may not import from it.`
})
