#!/usr/bin/env node
import { useFusedMultiplyAdd } from './fused-multiply-add.js'

useFusedMultiplyAdd()
await import('./all-commands.js')
