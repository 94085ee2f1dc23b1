import { encodingOf, referenceCountOf } from '../../commands/keys/object'
import { reserveElements } from '../../engine/dispatch/heap-admission'
import { error, noSuchKey, subcommandSyntaxError, unsupported } from '../../engine/errors'
import type { Call, Handlers } from '../../engine/handlers'
import { LRU_CLOCK_PERIOD } from '../../engine/keyspace/entry'
import { LogLevel } from '../../engine/log'
import { beforeNul } from '../../protocol/bytes'
import { CommandError, OK, type Reply, status } from '../../protocol/reply'
import { sleepBlocking } from '../../runtime/real-time'
import { helpReply } from '../help/layout'
import type * as Codecs from '../persistence/codecs'
import type * as Saving from '../persistence/commands/saving'
import { digestOfEntry, digestOfServer } from './debug-digest'
import { protocolSample } from './debug-protocol'

// INFO and CONFIG come in the same piece as DEBUG, and need no persistence.
const codecs = (): typeof Codecs => require('../persistence/codecs') as typeof Codecs
const saving = (): typeof Saving => require('../persistence/commands/saving') as typeof Saving

type Needs =
  | 'applyQuietly'
  | 'counters'
  | 'databases'
  | 'effects'
  | 'features'
  | 'log'
  | 'nowInSeconds'
  | 'scheduler'
  | 'timelineSeconds'
  | 'profile'

interface Subcommand {
  readonly usage: string
  readonly summary: string
  /** How many arguments may follow its name. */
  readonly takes: readonly [min: number, max: number]
  run(call: Call<Needs>): Reply
}

/** What DUMP adds to a value: its type, the format's version and a checksum. */
const DUMP_FRAME_BYTES = 11
const NOT_POSITIVE = 'value is out of range, must be positive'

/** Redis's other subcommands. */
const NOT_EMULATED = `aof-flush-sleep assert change-repl-id client-eviction clusterlink config-rewrite-force-all
  crash-and-recover dict-resizing drop-cluster-packet-filter htstats htstats-key internal_secret leak listpack loadaof
  mallctl mallctl-str mark-internal-client oom panic pause-cron quicklist quicklist-packed-threshold repl-pause
  replybuffer restart script sdslen segfault set-disable-deny-scripts set-skip-checksum-validation stringmatch-test
  structsize`.split(/\s+/)

function describeObject(call: Call<Needs>): Reply {
  const entry = call.db.contents.entries.get(call.next())
  if (!entry) throw noSuchKey()
  const fields = [
    // JavaScript shows no addresses; the field stays for those who parse the line.
    'Value at:0x0',
    `refcount:${referenceCountOf(entry, call.engine.traits)}`,
    `encoding:${encodingOf(entry, call.engine.traits)}`,
    `serializedlength:${codecs().codecsOf(call.engine).dump(entry.value).length - DUMP_FRAME_BYTES}`,
    `lru:${entry.accessedAt % LRU_CLOCK_PERIOD}`,
    `lru_seconds_idle:${Math.max(call.engine.timelineSeconds - entry.accessedAt, 0)}`,
  ]
  return status(fields.join(' '))
}

const MAX_POPULATED_KEYS = 2_000_000
const MAX_POPULATED_BYTES = 2 ** 28
const POPULATED_KEY_BYTES = 200

function populate(call: Call<Needs>): Reply {
  const { db, engine } = call
  const readCount = (): number => (engine.traits.hasFirstDebug ? Math.max(call.integer(), 0) : call.count(NOT_POSITIVE))
  const count = readCount()
  const prefix = call.hasMore ? call.next() : 'key'
  const size = call.hasMore ? readCount() : 0
  if (size > engine.config.values['proto-max-bulk-len']) {
    throw error('string exceeds maximum allowed size (proto-max-bulk-len)')
  }
  if (count > MAX_POPULATED_KEYS || count * (prefix.length + size) > MAX_POPULATED_BYTES) {
    throw unsupported(`DEBUG POPULATE of over ${MAX_POPULATED_KEYS} keys or ${MAX_POPULATED_BYTES} bytes`)
  }
  reserveElements(call, count, POPULATED_KEY_BYTES + prefix.length + size)
  for (let i = 0; i < count; i++) {
    const [key, value] = [`${prefix}:${i}`, `value:${i}`]
    if (db.peek(key)) continue
    db.set(key, size === 0 ? value : value.slice(0, size).padEnd(size, '\0'))
    // As in Redis, watchers hear of the key, but it is not a change to save or propagate.
    db.changed(key, undefined, 0)
  }
  return OK
}

const SUBCOMMANDS: Record<string, Subcommand> = {
  digest: {
    usage: '',
    summary: 'Hashes all the data.',
    takes: [0, 0],
    run: ({ engine }) => status(digestOfServer(engine)),
  },
  'digest-value': {
    usage: '[<key> ...]',
    summary: "Hashes each key's value.",
    takes: [0, Infinity],
    run: (call) => call.rest().map((key) => status(digestOfEntry(call.db.contents.entries.get(key)))),
  },
  error: {
    usage: '<text>',
    summary: 'Fails with the text as its error.',
    takes: [1, 1],
    run: (call) => new CommandError(call.next()),
  },
  log: {
    usage: '<text>',
    summary: "Puts a line in the server's log.",
    takes: [1, 1],
    run(call) {
      call.engine.log(LogLevel.warning, `DEBUG LOG: ${beforeNul(call.next())}`)
      return OK
    },
  },
  object: { usage: '<key>', summary: 'Shows how a value is held.', takes: [1, 1], run: describeObject },
  populate: {
    usage: '<count> [<prefix> [<size>]]',
    summary: 'Makes numbered string keys, leaving existing ones alone.',
    takes: [1, 3],
    run: populate,
  },
  protocol: { usage: '<type>', summary: 'Sends a sample of a reply type.', takes: [1, 1], run: protocolSample },
  reload: {
    usage: '[NOSAVE]',
    summary: 'Saves the data in the RDB format and loads it again.',
    takes: [0, 3],
    run: (call) => saving().reload(call),
  },
  replicate: {
    usage: '<command> [<argument> ...]',
    summary: 'Propagates a command without running it.',
    takes: [1, Infinity],
    run(call) {
      call.propagateAs(call.rest())
      return OK
    },
  },
  'set-active-expire': {
    usage: '(0|1)',
    summary: 'With 0, an expired key stays until something asks for it.',
    takes: [1, 1],
    run(call) {
      call.engine.scheduler.setActiveExpiry(Boolean(parseInt(call.next(), 10)))
      return OK
    },
  },
  sleep: {
    usage: '<seconds>',
    summary: 'Blocks the whole process, in real time.',
    takes: [1, 1],
    run(call) {
      const seconds = parseFloat(call.next())
      if (seconds > 0 && seconds < Infinity) sleepBlocking(seconds * 1000)
      return OK
    },
  },
}

export const debugHandlers: Handlers<Needs> = {
  debug(call) {
    const name = call.keyword()
    const exists = (word: string): boolean =>
      Object.hasOwn(SUBCOMMANDS, word) && !(word === 'replicate' && call.engine.traits.hasFirstDebug)
    if (name === 'help' && !call.hasMore) {
      return helpReply(
        'debug',
        call.engine.traits,
        Object.entries(SUBCOMMANDS)
          .filter(([word]) => exists(word))
          .map(([word, { usage, summary }]) => [`${word.toUpperCase()} ${usage}`.trim(), summary]),
      )
    }
    const subcommand = exists(name) ? SUBCOMMANDS[name] : undefined
    if (!subcommand && NOT_EMULATED.includes(name)) throw unsupported(`DEBUG ${name.toUpperCase()}`)
    if (!subcommand || call.remaining < subcommand.takes[0] || call.remaining > subcommand.takes[1]) {
      throw subcommandSyntaxError(call.argv)
    }
    return subcommand.run(call)
  },
}
