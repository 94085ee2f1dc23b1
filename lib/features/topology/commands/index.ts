import type { Handlers } from '../../../engine/commands/command'
import { roleHandlers } from './roles'
import { syncHandlers } from './sync'

export const replicationHandlers: Handlers = { ...roleHandlers, ...syncHandlers }
