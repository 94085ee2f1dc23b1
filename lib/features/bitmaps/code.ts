import type { Code } from '../../engine/handlers'
import { bitmapHandlers } from './bitmaps'
import { fieldHandlers } from './fields'

export const code: Code = { handlers: { ...bitmapHandlers, ...fieldHandlers } }
