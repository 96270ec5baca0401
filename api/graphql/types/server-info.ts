import { VERSION } from '../../package-files.js'
import { builder } from '../builder.js'
import type { Context } from '../context.js'

const ServerInfo = builder.objectRef<Context>('Server').implement({
  description: 'The server, as this request sees it.',
  fields: (t) => ({
    version: t.string({ description: 'Of epochframe.', resolve: () => VERSION }),
    mayWrite: t.exposeBoolean('mayWrite', { description: 'Whether the request carries the right token.' }),
    largestUploadBytes: t.float({
      description: 'The limit of one upload, in bytes.',
      resolve: ({ services }) => services.uploads.largestBytes,
    }),
  }),
})

builder.queryField('server', (t) =>
  t.field({
    type: ServerInfo,
    description: 'The server, as this request sees it.',
    resolve: (_, __, context) => context,
  }),
)
