import { aliased, integer } from '../../engine/config/parameter'
import type { ValuesOf } from '../../engine/config/parameters'
import type { Feature } from '../../engine/handlers'
import type { Scripting } from './scripting'

const parameters = { 'busy-reply-threshold': aliased('lua-time-limit', integer(5000)) }

declare module '../../engine/config/parameters' {
  interface ConfigValues extends ValuesOf<typeof parameters> {}
}

/** Lua scripts and functions. */
export const scripting: Feature<Scripting> = {
  hasCommand: ({ group }) => group === 'scripting',
  parameters,
  load: () => (require('./code') as typeof import('./code')).code,
}
