import type { Handlers } from '../../engine/commands/command'
import { algebraHandlers } from './algebra'
import { memberHandlers } from './members'
import { popHandlers } from './pops'
import { rangeHandlers } from './ranges'
import { samplingHandlers } from './sampling'

export const sortedSetHandlers: Handlers = {
  ...algebraHandlers,
  ...memberHandlers,
  ...popHandlers,
  ...rangeHandlers,
  ...samplingHandlers,
}
