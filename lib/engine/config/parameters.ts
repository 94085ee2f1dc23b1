import { formatEventClasses, parseEventClasses } from '../notifications'
import { aliased, immutable, integer, InvalidValue, memory, oneOf, type Parameter, text } from './parameter'

const INT32_MAX = 2 ** 31 - 1

const eventClasses: Parameter<number> = {
  initial: 0,
  format: formatEventClasses,
  parse(letters) {
    const classes = parseEventClasses(letters)
    if (classes === undefined) throw new InvalidValue("Invalid event class character. Use 'Ag$lshzxeKEtmdn'.")
    return classes
  },
}

export const PARAMETERS = {
  'busy-reply-threshold': aliased('lua-time-limit', integer(5000)),
  databases: immutable(integer(16, 1, INT32_MAX)),
  'hash-max-listpack-entries': aliased('hash-max-ziplist-entries', integer(512)),
  'hash-max-listpack-value': aliased('hash-max-ziplist-value', memory(64)),
  'hll-sparse-max-bytes': memory(3000),
  'lfu-decay-time': integer(1, 0, INT32_MAX),
  'lfu-log-factor': integer(10, 0, INT32_MAX),
  'list-compress-depth': integer(0, 0, INT32_MAX),
  'list-max-listpack-size': aliased('list-max-ziplist-size', integer(-2, -INT32_MAX - 1, INT32_MAX)),
  'maxmemory-policy': oneOf('noeviction', [
    'volatile-lru',
    'volatile-lfu',
    'volatile-random',
    'volatile-ttl',
    'allkeys-lru',
    'allkeys-lfu',
    'allkeys-random',
    'noeviction',
  ]),
  'notify-keyspace-events': eventClasses,
  'proto-max-bulk-len': memory(512 * 2 ** 20, 2 ** 20),
  requirepass: text(),
  save: text(),
  'set-max-intset-entries': integer(512),
  'set-max-listpack-entries': integer(128),
  'set-max-listpack-value': integer(64),
  'stream-node-max-bytes': memory(4096),
  'stream-node-max-entries': integer(100),
  'zset-max-listpack-entries': aliased('zset-max-ziplist-entries', integer(128)),
  'zset-max-listpack-value': aliased('zset-max-ziplist-value', memory(64)),
}

export type ParameterName = keyof typeof PARAMETERS
export type ConfigValues = { [Name in ParameterName]: (typeof PARAMETERS)[Name]['initial'] }
