// A server's whole data, to and from an image of it.
import type { Uses } from '../../engine/handlers'
import { LogLevel } from '../../engine/log'
import { CommandError } from '../../protocol/reply'
import { type RdbImage, readRdb, type StoredKey, writeRdb } from '../../rdb/file'
import { CorruptData, Since } from '../../rdb/format'
import { librariesToPayload } from '../../rdb/libraries'
import { HashValue } from '../../structures/hash'
import { scripting } from '../scripting'
import { codecsOf } from './codecs'
import { ownEncodingWarning } from './own-encodings'

type Needs = 'applyQuietly' | 'counters' | 'databases' | 'effects' | 'features' | 'nowInSeconds' | 'profile'

function* keysOf({ databases }: Uses<Needs>): Generator<StoredKey> {
  for (const { index, contents } of databases) {
    for (const { key, value, expiresAt } of contents.entries.values()) yield { db: index, key, value, expiresAt }
  }
}

/** A view of the live data, to be used up before anything changes. */
export function imageOf(engine: Uses<Needs>): RdbImage {
  return { keys: keysOf(engine), libraries: engine.features.ifStarted(scripting)?.functions.sources ?? [] }
}

/**
 * Puts an image in place of all the data, within the present unit, and takes its values over. If the
 * image does not fit the server, it throws CorruptData and changes nothing.
 */
export function install(engine: Uses<Needs>, keys: readonly StoredKey[], libraries: readonly string[]): void {
  const beyond = keys.find(({ db }) => db >= engine.databases.length)
  if (beyond)
    throw new CorruptData(`there are keys in database ${beyond.db}, and 'databases' is ${engine.databases.length}`)
  const codecs = codecsOf(engine)
  const hasFunctions = codecs.format.version >= Since.functions
  if (!hasFunctions && libraries.length > 0) throw new CorruptData('there are functions, which this version lacks')
  try {
    if (hasFunctions)
      engine.applyQuietly(0, ['FUNCTION', 'RESTORE', librariesToPayload(libraries, codecs.format), 'FLUSH'])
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
    engine.effects.record(db, ['RESTORE', key, String(expiresAt ?? 0), codecs.dump(value), 'ABSTTL'])
  }
}

export function toRdb(engine: Uses<Needs>, isAofBase = false): Buffer {
  return writeRdb(imageOf(engine), codecsOf(engine), {
    product: engine.traits.isValkey ? 'valkey' : 'redis',
    version: engine.profile.release,
    nowInSeconds: engine.nowInSeconds,
    isAofBase,
  })
}

/**
 * Like `install`, from RDB data, and returns where that ends. What has expired is left out, unless
 * `keepsExpired`: commands that are to be replayed on top may still need it.
 */
export function fromRdb(engine: Uses<Needs>, bytes: Buffer, keepsExpired = false): number {
  const { keys, libraries, end } = readRdb(bytes, codecsOf(engine))
  const isLive = ({ value, expiresAt }: StoredKey): boolean => {
    if (value instanceof HashValue) value.removeExpired(engine.now)
    return (expiresAt === undefined || expiresAt > engine.now) && !(value instanceof HashValue && value.size === 0)
  }
  const kept = keepsExpired ? keys : keys.filter(isLive)
  install(engine, kept, libraries)
  engine.counters.lastLoad = { loaded: kept.length, expired: keys.length - kept.length }
  return end
}

/** As `toRdb`, for a file. It logs a warning if Redis could not load that. */
export function toRdbFile(engine: Uses<Needs | 'log'>, isAofBase = false): Buffer {
  const warning = ownEncodingWarning(engine)
  if (warning) engine.log(LogLevel.warning, warning)
  return toRdb(engine, isAofBase)
}
