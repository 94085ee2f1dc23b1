import { memory } from '../../engine/config/parameter'
import type { ValuesOf } from '../../engine/config/parameters'
import type { Feature } from '../../engine/handlers'

const parameters = { 'hll-sparse-max-bytes': memory(3000) }

declare module '../../engine/config/parameters' {
  interface ConfigValues extends ValuesOf<typeof parameters> {}
}

/** Estimates of cardinality, kept in strings. */
export const hyperLogLog: Feature = {
  hasCommand: ({ group }) => group === 'hyperloglog',
  parameters,
  load: () => (require('./code') as typeof import('./code')).code,
}
