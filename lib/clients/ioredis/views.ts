// ioredis-mock's `data` and `expires`, over the server's keyspace. Writes wake blocked clients and trip a WATCH.
import { types } from 'node:util'
import { checkInteger } from '../../controls/checks'
import type { DataValue } from '../../controls/data'
import { onDemand } from '../../controls/on-demand'
import type { Server } from '../../controls/server'
import { nameFromBytes, type Scalar, scalarToBytes, valueFromBytes } from '../../controls/text'
import type { Database } from '../../engine/keyspace/database'
import type { Entry } from '../../engine/keyspace/entry'
import { isStringValue } from '../../structures/value'
import type { ExpiresView, KeysView } from './view-types'

/** What a view looks at. `db` is read at each use, since the client can SELECT another. */
export interface Scope {
  readonly server: Server
  readonly keyPrefix: Scalar
  db(): number
}

const prefixOf = (scope: Scope): string => scalarToBytes("'keyPrefix'", scope.keyPrefix)
const fullKey = (scope: Scope, key: Scalar): string => prefixOf(scope) + scalarToBytes('the key', key)

function entryOf(scope: Scope, key: Scalar): Entry | undefined {
  return scope.server.withDatabase(scope.db(), (db) => db.peek(fullKey(scope, key)))
}

function liveEntries(scope: Scope): Entry[] {
  const live = (db: Database): Entry[] => [...db.contents.entries.values()].filter((entry) => !db.isExpired(entry))
  return scope.server.withDatabase(scope.db(), live)
}

function run(scope: Scope, commands: readonly string[][]): void {
  scope.server.withDatabase(scope.db(), (db, engine) => commands.forEach((argv) => engine.applyQuietly(db.index, argv)))
}

function withScoreObjects(value: DataValue | undefined): unknown {
  if (!types.isMap(value)) return value
  return new Map(Array.from(value, ([member, score]) => [member, { score, value: member }]))
}

export function keysView(scope: Scope): KeysView {
  return {
    get(key) {
      const value = entryOf(scope, key)?.value
      if (typeof value === 'object' && !isStringValue(value) && value.type === 'stream') {
        return Array.from(value.rows!(), ([id, ...fields]) => [id, fields.map(valueFromBytes)])
      }
      return withScoreObjects(scope.server.inspect(nameFromBytes(fullKey(scope, key)), { db: scope.db() })?.value)
    },
    has: (key) => entryOf(scope, key) !== undefined,
    set(key, value) {
      const commands = onDemand
        .load()
        .commandsToLoad(new Map([[key, value]]), prefixOf(scope), scope.server.engine.features.valueTypes)
      const expiresAt = entryOf(scope, key)?.expiresAt
      if (expiresAt !== undefined) commands.push(['PEXPIREAT', fullKey(scope, key), String(expiresAt), 'NX'])
      run(scope, commands)
    },
    delete: (key) => run(scope, [['DEL', fullKey(scope, key)]]),
    keys() {
      const prefix = prefixOf(scope)
      return liveEntries(scope).flatMap(({ key }) => (key.startsWith(prefix) ? nameFromBytes(key) : []))
    },
    clear: () => run(scope, [['FLUSHDB']]),
  }
}

export function expiresView(scope: Scope): ExpiresView {
  return {
    get: (key) => entryOf(scope, key)?.expiry?.dueAt,
    has: (key) => entryOf(scope, key)?.expiry !== undefined,
    set(key, timestamp) {
      const isConvertible = types.isDate(timestamp) || (typeof timestamp === 'string' && /^\d+$/.test(timestamp))
      const dueAt = checkInteger('the timestamp', isConvertible ? Number(timestamp) : timestamp, 0, 2 ** 53)
      run(scope, [['PEXPIREAT', fullKey(scope, key), String(dueAt)]])
    },
    isExpired: (key) =>
      scope.server.withDatabase(scope.db(), (db) => {
        const entry = db.contents.entries.get(fullKey(scope, key))
        return entry !== undefined && db.isExpired(entry)
      }),
    delete: (key) => run(scope, [['PERSIST', fullKey(scope, key)]]),
    clear: () =>
      run(
        scope,
        liveEntries(scope).flatMap(({ key, expiry }) => (expiry ? [['PERSIST', key]] : [])),
      ),
  }
}
