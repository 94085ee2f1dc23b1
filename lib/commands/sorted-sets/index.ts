import type { AllHandlers } from '../../engine/handlers'
import { algebraHandlers } from './algebra'
import { memberHandlers } from './members'
import { popHandlers } from './pops'
import { rangeHandlers } from './ranges'
import { samplingHandlers } from './sampling'

export const sortedSetHandlers: AllHandlers = {
  ...algebraHandlers,
  ...memberHandlers,
  ...popHandlers,
  ...rangeHandlers,
  ...samplingHandlers,
}
