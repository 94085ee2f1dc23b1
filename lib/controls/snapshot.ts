import type { Engine } from '../engine/engine'
import { imageOf, install } from '../features/persistence/dataset'
import type { StoredKey } from '../rdb/file'
import { HashValue } from '../structures/hash'
import { addInt64, INT64_MAX } from '../structures/numbers'
import { cloneValue } from '../structures/value'
import { wrongArgument } from './checks'

/** A copy of a server's keys and function libraries. Restoring it gives each key the TTL that it had left. */
export class Snapshot {
  readonly #keys: readonly StoredKey[]
  readonly #libraries: readonly string[]
  readonly #takenAt: number

  /** @internal */
  constructor(engine: Engine) {
    this.#takenAt = engine.now
    const { keys, libraries } = imageOf(engine)
    this.#keys = Array.from(keys, (stored) => ({ ...stored, value: cloneValue(stored.value, engine.config.values) }))
    this.#libraries = libraries
  }

  /** @internal */
  static restore(engine: Engine, snapshot: Snapshot): void {
    if (typeof snapshot !== 'object' || snapshot === null || !(#keys in snapshot)) {
      throw wrongArgument('the argument of restore()', 'the result of server.snapshot()', snapshot)
    }
    const elapsed = engine.now - snapshot.#takenAt
    const keys = snapshot.#keys.map(({ db, key, value, expiresAt }) => {
      const copy = cloneValue(value, engine.config.values)
      if (copy instanceof HashValue) copy.shiftDates(elapsed)
      return {
        db,
        key,
        value: copy,
        expiresAt: expiresAt === undefined ? undefined : (addInt64(expiresAt, elapsed) ?? INT64_MAX),
      }
    })
    install(engine, keys, snapshot.#libraries)
  }
}
