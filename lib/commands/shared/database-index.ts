import { error } from '../../engine/errors'
import type { Uses } from '../../engine/handlers'
import type { Database } from '../../engine/keyspace/database'

export function databaseAt({ databases }: Uses<'databases'>, index: number): Database {
  if (index < 0 || index >= databases.length) throw error('DB index is out of range')
  return databases[index]
}
