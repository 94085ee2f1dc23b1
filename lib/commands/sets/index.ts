import type { Handlers } from '../../engine/command'

export const setHandlers: Handlers = {}
