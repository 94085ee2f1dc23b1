import { parseDouble } from '../../structures/numbers'
import { formatEventClasses, parseEventClasses } from '../notifications'
import { aliased, immutable, integer, InvalidValue, memory, oneOf, type Parameter, text, yesOrNo } from './parameter'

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

const percentiles: Parameter<readonly number[]> = {
  initial: [50, 99, 99.9],
  format: (values) => values.join(' '),
  parse: (text) =>
    (text === '' ? [] : text.split(' ')).map((word) => {
      const value = parseDouble(word)
      if (value === undefined) throw new InvalidValue('Invalid latency-tracking-info-percentiles parameters')
      if (value < 0 || value > 100) {
        throw new InvalidValue('latency-tracking-info-percentiles parameters should sit between [0.0,100.0]')
      }
      return value
    }),
}

export const PARAMETERS = {
  appendfsync: oneOf('everysec', ['everysec', 'always', 'no']),
  hz: integer(10, 0, INT32_MAX),
  'latency-monitor-threshold': integer(0),
  'latency-tracking': yesOrNo(true),
  'latency-tracking-info-percentiles': percentiles,
  'lazyfree-lazy-eviction': yesOrNo(false),
  'lazyfree-lazy-expire': yesOrNo(false),
  maxclients: integer(10000, 1, 2 ** 32 - 1),
  maxmemory: memory(0, 0, 2n ** 64n - 1n),
  'maxmemory-samples': integer(5, 1, 64),
  port: integer(6379, 0, 65535),
  'slowlog-log-slower-than': integer(10000, -1),
  'slowlog-max-len': integer(128),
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
