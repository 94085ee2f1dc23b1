import type { Handlers } from '../../engine/command'

export const hashHandlers: Handlers = {}
