import type { Database } from '../../engine/keyspace/database'
import type { Engine } from '../../engine/engine'
import { error } from '../../engine/errors'

export function databaseAt({ databases }: Engine, index: number): Database {
  if (index < 0 || index >= databases.length) throw error('DB index is out of range')
  return databases[index]
}
