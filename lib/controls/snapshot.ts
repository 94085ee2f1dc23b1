import type { Engine } from '../engine/engine'
import { dumpValue } from '../persistence/rdb/values'
import { scriptingOf } from '../scripting/scripting'
import { HashValue } from '../structures/hash'
import { addInt64, INT64_MAX, type Int64 } from '../structures/numbers'
import { cloneValue, type Value } from '../structures/value'
import { wrongArgument } from './checks'

interface SavedKey {
  readonly db: number
  readonly key: string
  readonly value: Value
  readonly expiresAt: Int64 | undefined
}

function postponeFields(hash: HashValue, milliseconds: number): void {
  if (hash.nextExpiryAt === Infinity) return
  for (const field of hash.fields()) {
    if (hash.expiresAt(field) < Infinity) hash.expire(field, hash.expiresAt(field) + milliseconds)
  }
}

/** A copy of a server's keys and function libraries. Restoring it gives each key the TTL that it had left. */
export class Snapshot {
  readonly #keys: SavedKey[] = []
  readonly #libraries: readonly string[]
  readonly #takenAt: number

  /** @internal */
  constructor(engine: Engine) {
    this.#takenAt = engine.now
    this.#libraries = scriptingOf(engine).functions.sources
    for (const db of engine.databases) {
      for (const { key, value, expiresAt } of db.contents.entries.values()) {
        this.#keys.push({ db: db.index, key, value: cloneValue(value, engine.config.values), expiresAt })
      }
    }
  }

  /** @internal */
  static restore(engine: Engine, snapshot: Snapshot): void {
    if (typeof snapshot !== 'object' || snapshot === null || !(#keys in snapshot)) {
      throw wrongArgument('the argument of restore()', 'the result of server.snapshot()', snapshot)
    }
    const beyond = snapshot.#keys.find(({ db }) => db >= engine.databases.length)
    if (beyond)
      throw new RangeError(`ioredis-double: the snapshot has keys in database ${beyond.db}, which this server lacks`)

    engine.applyQuietly(0, ['FLUSHALL'])
    engine.applyQuietly(0, ['FUNCTION', 'FLUSH'])
    for (const code of snapshot.#libraries) engine.applyQuietly(0, ['FUNCTION', 'LOAD', code])
    const elapsed = engine.now - snapshot.#takenAt
    for (const { db, key, value, expiresAt } of snapshot.#keys) {
      const copy = cloneValue(value, engine.config.values)
      const at = expiresAt === undefined ? undefined : (addInt64(expiresAt, elapsed) ?? INT64_MAX)
      if (copy instanceof HashValue) postponeFields(copy, elapsed)
      engine.databases[db].create(key, copy, at)
      engine.databases[db].changed(key, 'restore')
      if (engine.effects.sinks.size > 0)
        engine.effects.record(db, ['RESTORE', key, String(at ?? 0), dumpValue(copy), 'ABSTTL'])
    }
  }
}
