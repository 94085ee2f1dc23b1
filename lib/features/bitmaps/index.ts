import type { Feature } from '../../engine/handlers'

/** SETBIT, BITFIELD and their like, on strings. */
export const bitmaps: Feature = {
  hasCommand: ({ group }) => group === 'bitmap',
  load: () => (require('./code') as typeof import('./code')).code,
}
