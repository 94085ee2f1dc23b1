import type { Family } from '../../harness/sequences'

export const hashes: Family = {
  words: { pattern: ['*', 'm', '?', '""', '-*'] },
  templates: [
    '(HSET | HMSET) <key> {<member> <value>}',
    'HSETNX <key> <member> <value>',
    '(HGET | HEXISTS | HSTRLEN) <key> <member>',
    '(HMGET | HDEL) <key> {<member>}',
    '(HLEN | HKEYS | HVALS | HGETALL) <key>',
    'HINCRBY <key> <member> <integer>',
    'HINCRBYFLOAT <key> <member> <float>',
    'HSCAN <key> (0 | 7) [COUNT <count>] [MATCH <pattern>] [NOVALUES]',
    'HRANDFIELD <key> (0 | 100) [WITHVALUES]',
    '~shape HRANDFIELD <key> [<index> [WITHVALUES]]',
  ],
}
