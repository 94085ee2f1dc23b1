import type { Feature } from '../../engine/handlers'
import type { Persistence } from './persistence'

const COMMANDS = ['save', 'bgsave', 'bgrewriteaof', 'lastsave', 'dump', 'restore', 'restore-asking']

/** Snapshots, the append-only log, and DUMP. */
export const persistence: Feature<Persistence> = {
  hasCommand: ({ name }) => COMMANDS.includes(name),
  startsOn: ['dir'],
  infoSections: ['Persistence'],
  load: () => (require('./code') as typeof import('./code')).code,
}
