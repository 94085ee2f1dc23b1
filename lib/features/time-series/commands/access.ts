// How the commands reach their keys.
import { Access } from '../../../engine/acl/selector'
import { EventClass } from '../../../engine/config/event-classes'
import { error } from '../../../engine/errors'
import type { Call, Handlers } from '../../../engine/handlers'
import type { Entry } from '../../../engine/keyspace/entry'
import { notifyKeyspace } from '../../../engine/keyspace/notifications'
import { CommandError } from '../../../protocol/reply'
import type { Located } from '../ties'
import { Series } from '../value/series'

type Needs = 'acl' | 'changes' | 'effects' | 'pubsub' | 'databases' | 'features'

export type SeriesCall = Call<Needs>
export type SeriesHandlers = Handlers<Needs>

export const seriesError = (message: string): CommandError => error(`TSDB: ${message}`)

export const mayAccess = ({ engine, client }: SeriesCall, key: string, access: 'read' | 'write'): boolean =>
  engine.acl.mayAccessKey(client, key, Access[access])

function asSeries({ db }: SeriesCall, entry: Entry | undefined): Located {
  if (!entry) throw seriesError('the key does not exist')
  if (!(entry.value instanceof Series)) throw error('WRONGTYPE Operation against a key holding the wrong kind of value')
  return { db, key: entry.key, series: entry.value }
}

export const readSeries = (call: SeriesCall, key: string): Located => asSeries(call, call.db.readEntry(key))

/** Redis counts a key that is opened for writing as modified, for WATCH and tracking, even if `work` fails. */
export function touching<T>(call: SeriesCall, key: string, work: () => T): T {
  try {
    return work()
  } finally {
    call.db.changed(key, undefined, 0)
  }
}

export function editSeries<T>(call: SeriesCall, key: string, edit: (located: Located) => T): T {
  const lacking = (['read', 'write'] as const).find((access) => !mayAccess(call, key, access))
  if (lacking) {
    throw new CommandError(
      `NOPERM the current user doesn't have the ${lacking} permission to one or more keys that match the specified filter`,
    )
  }
  const located = asSeries(call, call.db.editEntry(key))
  return touching(call, key, () => edit(located))
}

/** Publishes an event without a write. Redis announces a sample that it has refused, even for a key that is no series. */
export function announce({ engine, db }: SeriesCall, event: string, key: string): void {
  notifyKeyspace(engine, EventClass.module, event, db.index, key)
}
