import type { Feature } from '../../engine/handlers'
import type { Topology } from './topology'

const COMMANDS = ['replicaof', 'slaveof', 'failover', 'role', 'wait', 'waitaof', 'sync', 'psync', 'replconf']

/** Replication, Cluster and Sentinel. */
export const topology: Feature<Topology> = {
  hasCommand: ({ name, group }) => group === 'cluster' || COMMANDS.includes(name),
  startsOn: ['min-replicas-to-write'],
  infoSections: ['Replication', 'Sentinel'],
  load: () => (require('./code') as typeof import('./code')).code,
}
