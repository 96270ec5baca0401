import { builder } from './builder.js'
import { guard } from './guards.js'
import './types/adjustment-operations.js'
import './types/comparison.js'
import './types/equipment.js'
import './types/estimate.js'
import './types/import.js'
import './types/published-field.js'
import './types/series.js'
import './types/server-info.js'
import './types/velocity-field.js'

export const schema = guard(builder.toSchema())
