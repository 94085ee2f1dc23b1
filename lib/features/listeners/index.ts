import type { Feature } from '../../engine/handlers'
import type { Listeners } from './listener'

/** TCP, TLS and Unix sockets. */
export const listeners: Feature<Listeners> = {
  load: () => (require('./code') as typeof import('./code')).code,
}
