import type { Family } from '../../harness/sequences'
import { CHOSEN } from '../../harness/version'

// Redis 6.0 leaves an empty hash behind when it refuses an infinite increment.
const INFINITIES = CHOSEN === '6.0' ? [] : ['inf', '-inf']

export const hashes: Family = {
  words: {
    pattern: ['*', 'm', '?', '""', '-*'],
    // No sum may pass 64 characters: the hash would become a hashtable, whose order on Redis is random.
    float: ['0', '1', '-1', '0.1', '0.2', '2.5', '-2.5', '1e3', '1e-5', '1e30', ...INFINITIES],
  },
  templates: [
    '(HSET | HMSET) <key> {<member> <value>}',
    'HSETNX <key> <member> <value>',
    '(HGET | HEXISTS | HSTRLEN) <key> <member>',
    '(HMGET | HDEL) <key> {<member>}',
    '(HLEN | HKEYS | HVALS | HGETALL) <key>',
    'HINCRBY <key> <member> <integer>',
    'HINCRBYFLOAT <key> <member> <float>',
    'HSCAN <key> (0 | 7) [COUNT <count>] [MATCH <pattern>] [NOVALUES]',
    '~shape HRANDFIELD <key> [<index> [WITHVALUES]]',
  ],
}
