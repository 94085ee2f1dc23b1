import type { Call } from '../../engine/handlers'
import type { Entry } from '../../engine/keyspace/entry'

/** Looks up a key that a command only reads. `stores` says whether its result goes to another key. */
export function sourceEntry({ db, engine }: Call, key: string, stores: boolean): Entry | undefined {
  return stores && engine.traits.storesCountNoMisses ? db.editEntry(key) : db.readEntry(key)
}
