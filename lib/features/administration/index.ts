import type { Feature } from '../../engine/handlers'

/** The commands that describe or configure the server: ACL, COMMAND, CONFIG, DEBUG, INFO, MEMORY and the logs. */
export const administration: Feature = {
  hasCommand: ({ group }) => group === 'server',
  load: () => (require('./code') as typeof import('./code')).code,
}
