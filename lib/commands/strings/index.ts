import type { Handlers } from '../../engine/commands/command'
import { counterHandlers } from './counters'
import { getAndSetHandlers } from './get-and-set'
import { lcsHandlers } from './lcs'
import { rangeHandlers } from './ranges'

export const stringHandlers: Handlers = { ...getAndSetHandlers, ...counterHandlers, ...rangeHandlers, ...lcsHandlers }
