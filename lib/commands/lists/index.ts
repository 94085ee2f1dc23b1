import type { Handlers } from '../../engine/command'

export const listHandlers: Handlers = {}
