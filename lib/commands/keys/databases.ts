import { toInt32, toInteger } from '../../engine/commands/arguments'
import { error } from '../../engine/errors'
import type { Call, Handlers } from '../../engine/handlers'
import type { Database } from '../../engine/keyspace/database'
import { OK, type Reply } from '../../protocol/reply'
import { databaseAt } from '../shared/database-index'

type Needs = 'changes' | 'cluster' | 'databases' | 'flush'

function flush(call: Call<Needs>, databases: readonly Database[]): Reply {
  const isLazy = call.hasMore
    ? call.choice(call.engine.traits.flushLacksSync ? ['async'] : ['sync', 'async']) === 'async'
    : call.engine.config.values['lazyfree-lazy-user-flush']
  call.end()
  call.engine.flush(databases)
  // Redis answers only once the memory is free, by when the invalidation has gone out.
  if (!isLazy && call.client.mayBlock && !call.engine.traits.flushAnswersFirst) call.client.sendHeldPushes()
  // A flush is passed on even when there was nothing to remove.
  call.propagateAs(call.argv)
  return OK
}

export const databaseHandlers: Handlers<Needs> = {
  dbsize: (call) => call.db.size,
  flushdb: (call) => flush(call, [call.db]),
  flushall: (call) => flush(call, call.engine.databases),

  swapdb(call) {
    const { engine } = call
    if (engine.cluster) throw error('SWAPDB is not allowed in cluster mode')
    const toIndex = engine.traits.hasOldIndexErrors ? toInteger : toInt32
    const indexes = [toIndex(call.next(), 'invalid first DB index'), toIndex(call.next(), 'invalid second DB index')]
    const [first, second] = indexes.map((index) => databaseAt(engine, index))
    if (first !== second) second.replaceContents(first.replaceContents(second.contents))
    engine.changes++
    return OK
  },

  select(call) {
    const index = call.engine.traits.hasOldIndexErrors ? call.integer('invalid DB index') : toInt32(call.next())
    if (call.engine.cluster && index !== 0 && !call.engine.traits.clusterHasDatabases)
      throw error('SELECT is not allowed in cluster mode')
    call.client.db = databaseAt(call.engine, index)
    return OK
  },
}
