import { createHash } from 'node:crypto'
import { error, noSuchKey } from '../../../engine/errors'
import type { Call, Handlers } from '../../../engine/handlers'
import { inPairs, OK } from '../../../protocol/reply'
import { compareIds, type StreamId } from '../value/id'
import { addToCounter } from '../value/progress'
import { StreamValue } from '../value/stream'
import { toId } from './ids'

const DIGEST_BYTES = 16
const SETTINGS = {
  'idmp-duration': { most: 86_400, unit: 'seconds' },
  'idmp-maxsize': { most: 10_000, unit: 'entries' },
}
type Setting = keyof typeof SETTINGS

/** The same for the same fields and values, in whatever order. */
function digestOf(fields: readonly string[]): string {
  const pairs = inPairs(fields).map((pair) => JSON.stringify(pair))
  return createHash('sha256').update(pairs.sort().join()).digest().toString('latin1', 0, DIGEST_BYTES)
}

/** XADD's `IDMP producer message` or `IDMPAUTO producer`. */
export class Submission {
  private constructor(
    private readonly call: Call,
    /** The option as it was given. */
    readonly words: readonly string[],
    private readonly producer: string,
    private message: string | undefined,
  ) {}

  /** Consumes the next option if it is one of these. */
  static accept(call: Call, earlier: Submission | undefined): Submission | undefined {
    const start = call.position
    const isNamed = call.remaining > 2 && call.accept('idmp')
    if (!isNamed && !(call.remaining > 1 && call.accept('idmpauto'))) return undefined
    if (earlier) throw error('syntax error, IDMP/IDMPAUTO specified multiple times')
    const producer = call.next()
    const message = isNamed ? call.next() : undefined
    if (producer === '') throw error(`syntax error, ${isNamed ? 'IDMP' : 'IDMPAUTO'} requires a non-empty producer ID`)
    if (message === '') throw error('syntax error, IDMP requires a non-empty idempotent ID')
    return new Submission(call, call.argv.slice(start, call.position), producer, message)
  }

  /** If the stream remembers this message, counts a duplicate and returns the id that it got then. */
  findOriginal(stream: StreamValue, fields: readonly string[]): StreamId | undefined {
    const idempotency = stream.idempotency!
    const id = idempotency.find(this.producer, this.messageFor(fields), this.call.now)
    if (id) idempotency.duplicates = addToCounter(idempotency.duplicates, 1)
    return id
  }

  remember(stream: StreamValue, fields: readonly string[], id: StreamId): void {
    stream.idempotency!.remember(this.producer, this.messageFor(fields), id, this.call.now)
  }

  private messageFor(fields: readonly string[]): string {
    return (this.message ??= digestOf(fields))
  }
}

function existingStream(call: Call, key: string): StreamValue {
  const stream = call.db.edit(key, StreamValue)
  if (!stream) throw noSuchKey()
  return stream
}

function readSettings(call: Call): Partial<Record<Setting, number>> {
  if (!call.hasMore) throw error('At least one parameter must be specified')
  const given: Partial<Record<Setting, number>> = {}
  while (call.hasMore) {
    const name = call.choice(Object.keys(SETTINGS) as Setting[])
    if (call.hasMore && name in given) throw error(`${name.toUpperCase()} specified multiple times`)
    const { most, unit } = SETTINGS[name]
    const value = call.integer()
    if (value < 1 || value > most) throw error(`${name.toUpperCase()} must be between 1 and ${most} ${unit}`)
    given[name] = value
  }
  return given
}

export const producerHandlers: Handlers = {
  xcfgset(call) {
    const key = call.next()
    const idempotency = existingStream(call, key).idempotency!
    const { 'idmp-duration': seconds = idempotency.seconds, 'idmp-maxsize': maxSize = idempotency.maxSize } =
      readSettings(call)
    if (seconds === idempotency.seconds && maxSize === idempotency.maxSize) return OK
    idempotency.seconds = seconds
    idempotency.maxSize = maxSize
    idempotency.producers.clear()
    call.db.changedMetadata(key, undefined)
    return OK
  },

  xidmprecord(call) {
    const [key, producer, message] = call.take(3)
    const id = toId(call.next())
    if (producer === '') throw error('producer ID must be non-empty')
    if (message === '') throw error('idempotent ID must be non-empty')
    const stream = existingStream(call, key)
    if (!stream.get(id)) throw error('No such message in stream')
    const idempotency = stream.idempotency!
    const known = idempotency.find(producer, message, call.now)
    if (!known) {
      idempotency.remember(producer, message, id, call.now)
      call.db.changedMetadata(key, undefined)
    } else if (compareIds(known, id) !== 0) {
      throw error('IID already exists for this producer with a different stream ID')
    }
    return OK
  },
}
