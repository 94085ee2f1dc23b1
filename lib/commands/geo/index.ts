import type { Handlers } from '../../engine/command'
import { pointHandlers } from './points'
import { searchHandlers } from './search'

export const geoHandlers: Handlers = { ...pointHandlers, ...searchHandlers }
