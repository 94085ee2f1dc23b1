import type { Code } from '../../engine/handlers'
import { pointHandlers } from './points'
import { searchHandlers } from './search'

export const code: Code = { handlers: { ...pointHandlers, ...searchHandlers } }
