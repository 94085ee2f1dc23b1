import { error } from '../../../engine/errors'
import type { Call, Handlers } from '../../../engine/handlers'
import { CommandError, OK, type Reply, status } from '../../../protocol/reply'
import { fromRdb, toRdb } from '../dataset'
import { persistenceOf } from '../persistence'

type Needs =
  'applyQuietly' | 'counters' | 'databases' | 'effects' | 'features' | 'nowInSeconds' | 'scheduler' | 'profile'

/** DEBUG RELOAD: the data goes through the RDB format and back. */
export function reload(call: Call<Needs>): Reply {
  const { engine } = call
  const { snapshots, folder } = persistenceOf(engine)
  const readsOnly = call.accept('nosave')
  if (call.hasMore) throw error('ioredis-double supports no option of DEBUG RELOAD but NOSAVE')
  if (!readsOnly && !snapshots.save()) throw new CommandError('ERR')
  try {
    if (folder === undefined) fromRdb(engine, toRdb(engine))
    else snapshots.load()
  } catch (thrown) {
    throw error(`Error trying to load the RDB dump: ${(thrown as Error).message}`)
  }
  snapshots.markSaved()
  // Loading has recorded its own effects.
  call.effects = []
  return OK
}

export const savingHandlers: Handlers<Needs> = {
  lastsave: ({ engine }) => Math.floor(persistenceOf(engine).snapshots.lastSavedAt / 1000),

  save: ({ engine }) => (persistenceOf(engine).snapshots.save() ? OK : new CommandError('ERR')),

  bgrewriteaof({ engine, client }) {
    persistenceOf(engine).log?.scheduleRewrite()
    return status(`Background append only file rewriting ${client.isInExec ? 'scheduled' : 'started'}`)
  },

  bgsave(call) {
    if (call.hasMore) call.choice(['schedule'])
    call.end()
    const { engine, client } = call
    const { snapshots } = persistenceOf(engine)
    // A snapshot must not hold half of the transaction.
    if (client.isInExec) engine.scheduler.setBackgroundAlarm(call.now, () => snapshots.saveInBackground())
    else snapshots.saveInBackground()
    return status(`Background saving ${client.isInExec ? 'scheduled' : 'started'}`)
  },
}
