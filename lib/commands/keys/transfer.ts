import { toInt32 } from '../../engine/commands/arguments'
import { reserveElements } from '../../engine/dispatch/heap-admission'
import { error } from '../../engine/errors'
import type { Call, Handlers } from '../../engine/handlers'
import type { Database } from '../../engine/keyspace/database'
import type { CommandError } from '../../protocol/reply'
import { cloneValue, isStringValue, untied } from '../../structures/value'
import { databaseAt } from '../shared/database-index'

type Needs = 'cluster' | 'databases'

const sameObject = (): CommandError => error('source and destination objects are the same')

const readDatabase = (call: Call<Needs>): Database => databaseAt(call.engine, toInt32(call.next()))

function readTargetOfMove(call: Call<Needs>): Database {
  const { databases, traits } = call.engine
  if (!traits.hasOldIndexErrors) return readDatabase(call)
  return databases[call.integerIn(0, databases.length - 1, 'index out of range')]
}

export const transferHandlers: Handlers<Needs> = {
  copy(call) {
    const [from, to] = call.take(2)
    let target = call.db
    let replaces = false
    while (call.hasMore) {
      if (call.choice(['db', 'replace']) === 'db') target = readDatabase(call)
      else replaces = true
    }
    if (target === call.db && from === to) throw sameObject()
    const source = call.db.readEntry(from)
    const displaced = source && target.editEntry(to)
    if (!source || (displaced && !replaces)) return 0
    if (!isStringValue(source.value) && source.value.refusesCopy) throw error('not supported for this module key')
    if (!isStringValue(source.value)) reserveElements(call, source.value.size)
    const value = untied(source.value) ?? cloneValue(source.value, call.engine.config.values)
    const copy = target.create(to, value, source.expiresAt)
    copy.integerForm = source.integerForm ?? 'unshared'
    target.changed(to, 'copy_to')
    if (displaced) target.announceOverwrite(to, displaced.value, copy.value)
    return 1
  },

  move(call) {
    if (call.engine.cluster && !call.engine.traits.clusterHasDatabases)
      throw error('MOVE is not allowed in cluster mode')
    const key = call.next()
    const target = readTargetOfMove(call)
    if (target === call.db) throw sameObject()
    const source = call.db.editEntry(key)
    if (!source || target.editEntry(key)) return 0
    target.adopt(key, source)
    call.db.delete(key, 'move_from')
    target.changed(key, 'move_to', 0)
    return 1
  },
}
