import type { Code } from '../../engine/handlers'
import { docsHandlers } from './docs'
import { helpHandlers } from './help'

export const code: Code = { handlers: { ...helpHandlers, ...docsHandlers } }
