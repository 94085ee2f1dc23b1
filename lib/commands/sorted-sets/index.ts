import type { Handlers } from '../../engine/command'

export const sortedSetHandlers: Handlers = {}
