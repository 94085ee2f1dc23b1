import type { Handlers } from '../../engine/commands/command'
import { pointHandlers } from './points'
import { searchHandlers } from './search'

export const geoHandlers: Handlers = { ...pointHandlers, ...searchHandlers }
