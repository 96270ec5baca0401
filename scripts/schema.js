// Writes api/graphql/schema.graphql from the code. A test fails while the two differ.
import { writeFileSync } from 'node:fs'
import { printSchema } from 'graphql'
import { schema } from '../api/graphql/schema.js'

writeFileSync(new URL('../api/graphql/schema.graphql', import.meta.url), `${printSchema(schema)}\n`)
