import type { Feature } from '../../engine/handlers'

/** Places, kept in sorted sets. */
export const geo: Feature = {
  hasCommand: ({ group }) => group === 'geo',
  load: () => (require('./code') as typeof import('./code')).code,
}
