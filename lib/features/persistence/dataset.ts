// A server's whole data, to and from an image of it.
import { Client } from '../../engine/clients/client'
import type { Engine } from '../../engine/engine'
import { CommandError } from '../../protocol/reply'
import { HashValue } from '../../structures/hash'
import { readRdb, type RdbImage, type StoredKey, writeRdb } from '../../rdb/file'
import { CorruptData, Opcode } from '../../rdb/format'
import { openPayload, writePayload } from '../../rdb/payload'
import { dumpValue } from '../../rdb/values'

/** The payload of FUNCTION DUMP. */
export function librariesToPayload(libraries: readonly string[]): string {
  return writePayload((writer) => {
    for (const code of libraries) {
      writer.byte(Opcode.function)
      writer.string(code)
    }
  })
}

/** Scripting lies above this folder, so its libraries are reached through their commands. */
function librariesOf(engine: Engine): string[] {
  const reader = openPayload(engine.dispatcher.apply(new Client(engine, 0), ['FUNCTION', 'DUMP']) as string)!
  const libraries: string[] = []
  while (reader.remaining > 0 && reader.byte() === Opcode.function) libraries.push(reader.string())
  return libraries
}

function* keysOf({ databases }: Engine): Generator<StoredKey> {
  for (const { index, contents } of databases) {
    for (const { key, value, expiresAt } of contents.entries.values()) yield { db: index, key, value, expiresAt }
  }
}

/** A view of the live data, to be used up before anything changes. */
export function imageOf(engine: Engine): RdbImage {
  return { keys: keysOf(engine), libraries: librariesOf(engine) }
}

/**
 * Puts an image in place of all the data, within the present unit, and takes its values over. If the
 * image does not fit the server, it throws CorruptData and changes nothing.
 */
export function install(engine: Engine, keys: readonly StoredKey[], libraries: readonly string[]): void {
  const beyond = keys.find(({ db }) => db >= engine.databases.length)
  if (beyond)
    throw new CorruptData(`there are keys in database ${beyond.db}, and 'databases' is ${engine.databases.length}`)
  try {
    engine.applyQuietly(0, ['FUNCTION', 'RESTORE', librariesToPayload(libraries), 'FLUSH'])
  } catch (thrown) {
    throw thrown instanceof CommandError
      ? new CorruptData(`a function library does not load: ${thrown.message}`)
      : thrown
  }
  engine.applyQuietly(0, ['FLUSHALL'])
  for (const { db, key, value, expiresAt } of keys) {
    engine.databases[db].create(key, value, expiresAt)
    engine.databases[db].changed(key, 'restore')
    if (engine.effects.sinks.size === 0) continue
    engine.effects.record(db, ['RESTORE', key, String(expiresAt ?? 0), dumpValue(value), 'ABSTTL'])
  }
}

export function toRdb(engine: Engine, isAofBase = false): Buffer {
  return writeRdb(imageOf(engine), engine.nowInSeconds, isAofBase)
}

/**
 * Like `install`, from RDB data, and returns where that ends. What has expired is left out, unless
 * `keepsExpired`: commands that are to be replayed on top may still need it.
 */
export function fromRdb(engine: Engine, bytes: Buffer, keepsExpired = false): number {
  const { keys, libraries, end } = readRdb(bytes, engine.config.values)
  const isLive = ({ value, expiresAt }: StoredKey): boolean => {
    if (value instanceof HashValue) value.removeExpired(engine.now)
    return (expiresAt === undefined || expiresAt > engine.now) && !(value instanceof HashValue && value.size === 0)
  }
  const kept = keepsExpired ? keys : keys.filter(isLive)
  install(engine, kept, libraries)
  engine.counters.lastLoad = { loaded: kept.length, expired: keys.length - kept.length }
  return end
}
