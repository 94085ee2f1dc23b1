import type { Handlers } from '../../engine/commands/command'
import { bitmapHandlers } from './bitmaps'
import { fieldHandlers } from './fields'

export const bitHandlers: Handlers = { ...bitmapHandlers, ...fieldHandlers }
