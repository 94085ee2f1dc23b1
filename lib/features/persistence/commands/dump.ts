import { toInt64 } from '../../../engine/commands/arguments'
import { error, syntaxError } from '../../../engine/errors'
import type { Call, Handlers } from '../../../engine/handlers'
import { MAX_FREQUENCY, tracksFrequency } from '../../../engine/keyspace/frequency'
import { LogLevel } from '../../../engine/log'
import { CommandError, OK, type Reply } from '../../../protocol/reply'
import { CorruptData } from '../../../rdb/format'
import { openPayload } from '../../../rdb/payload'
import { addInt64 } from '../../../structures/numbers'
import { untied, type Value } from '../../../structures/value'
import { codecsOf } from '../codecs'

type Needs = 'features' | 'log'

interface RestoreOptions {
  replaces?: boolean
  isAbsolute?: boolean
  idleSeconds?: number
  frequency?: number
}

function readRestoreOptions(call: Call<Needs>): RestoreOptions {
  const options: RestoreOptions = {}
  while (call.hasMore) {
    const word = call.keyword()
    if (word === 'replace') options.replaces = true
    else if (word === 'absttl') options.isAbsolute = true
    else if (word === 'idletime' && options.frequency === undefined) {
      options.idleSeconds = call.integer()
      if (options.idleSeconds < 0) throw error('Invalid IDLETIME value, must be >= 0')
    } else if (word === 'freq' && options.idleSeconds === undefined) {
      options.frequency = call.integer()
      if (options.frequency < 0 || options.frequency > MAX_FREQUENCY)
        throw error('Invalid FREQ value, must be >= 0 and <= 255')
    } else throw syntaxError()
  }
  return options
}

/** The client gets Redis's error, which names no cause. The cause goes to the log. */
function decode({ engine }: Call<Needs>, payload: string): Value {
  const codecs = codecsOf(engine)
  const reader = openPayload(payload, codecs.format)
  if (!reader) throw error('DUMP payload version or checksum are wrong')
  try {
    return codecs.read(reader, reader.byte())
  } catch (thrown) {
    if (!(thrown instanceof CorruptData)) throw thrown
    engine.log(LogLevel.warning, `RESTORE refused a payload: ${thrown.message}`)
    throw error('Bad data format')
  }
}

function restore(call: Call<Needs>): Reply {
  const { db, engine } = call
  const [key, ttlText, payload] = call.take(3)
  const { replaces, isAbsolute, idleSeconds, frequency } = readRestoreOptions(call)
  if (!replaces && db.editEntry(key)) throw new CommandError('BUSYKEY Target key name already exists.')
  const ttl = toInt64(ttlText)
  if (ttl < 0) throw error('Invalid TTL value, must be >= 0')
  const value = decode(call, payload)

  // On Redis a time that overflows lands in the past: the key is created, and then expires.
  const expiresAt = ttl === 0 ? undefined : (addInt64(ttl, isAbsolute ? 0 : call.now) ?? call.now)
  if (isAbsolute && expiresAt !== undefined && expiresAt <= call.engine.expiryTime) {
    if (db.delete(key)) call.propagateAs(['DEL', key])
    return OK
  }

  const displaced = db.peek(key)
  const entry = db.create(key, value, expiresAt)
  if (tracksFrequency(engine)) entry.frequency = frequency ?? entry.frequency
  else entry.accessedAt -= idleSeconds ?? 0
  db.changed(key, 'restore')
  if (displaced) db.announceOverwrite(key, displaced.value, value)
  if (expiresAt !== undefined && !isAbsolute)
    call.propagateAs([call.argv[0], key, String(expiresAt), ...call.argv.slice(3), 'ABSTTL'])
  return OK
}

export const dumpHandlers: Handlers<Needs> = {
  dump(call) {
    const entry = call.db.readEntry(call.next())
    return entry ? codecsOf(call.engine).dump(untied(entry.value) ?? entry.value) : null
  },

  restore,
  'restore-asking': restore,
}
