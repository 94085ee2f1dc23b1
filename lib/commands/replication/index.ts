import type { Handlers } from '../../engine/command'
import { roleHandlers } from './roles'
import { syncHandlers } from './sync'

export const replicationHandlers: Handlers = { ...roleHandlers, ...syncHandlers }
