import type { AllHandlers } from '../../engine/handlers'
import { counterHandlers } from './counters'
import { getAndSetHandlers } from './get-and-set'
import { lcsHandlers } from './lcs'
import { rangeHandlers } from './ranges'

export const stringHandlers: AllHandlers = {
  ...getAndSetHandlers,
  ...counterHandlers,
  ...rangeHandlers,
  ...lcsHandlers,
}
