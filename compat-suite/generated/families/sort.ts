import type { Family } from '../../harness/sequences'
import { CHOSEN } from '../../harness/version'
import { setsKeepOrder } from './sets'

/** After one of these, Redis 6.0 and 7.0 refuse good weights too. */
const OUT_OF_RANGE = ['6.0', '7.0'].includes(CHOSEN) ? [] : ['1e-310', '1e999']

const OPTIONS = '[LIMIT <index> <count>] [{GET <pattern>}] [ASC | DESC]'

export const sort: Family = {
  words: {
    element: '1 2 3 10 -4 1 2 3 2.5 1e1 "" m'.split(' '),
    weight: [
      '1',
      '2',
      '-3',
      '1.5',
      'inf',
      '""',
      '" 4"',
      '" "',
      '"5 "',
      '0x10',
      ...OUT_OF_RANGE,
      'nan',
      '"7\\x00z"',
      'x',
    ],
    pattern: '# w* h*->f h*->g h*-> w*->f h* none *'.split(' '),
  },
  templates: [
    'RPUSH <key> {<element>}',
    // A set's order shows in unsorted results and in keymiss events, so where it is random there are no sets.
    ...(setsKeepOrder ? ['SADD <key> {<element>}'] : []),
    // Redis looks up the weights of a sorted set in a random order, which keymiss events would show.
    'ZADD zset {<index> <element>}',
    `SORT zset [BY none] ${OPTIONS} [ALPHA] [STORE <key>]`,
    '(SET (w1 | w2 | w3 | wm | h1->) <weight> | HSET (h1 | h2 | h10) f <weight>)',
    `(SORT | SORT_RO) <key> [BY <pattern>] ${OPTIONS}`,
    `SORT <key> [BY none] ${OPTIONS} [ALPHA] [STORE <key>]`,
    // Only a list gives equal texts an order to keep.
    'RPUSH list {<element>}',
    'SORT list BY <pattern> ALPHA [DESC] [STORE <key>]',
    `EVAL "return redis.pcall('sort', unpack(ARGV))" 0 <key> BY none [DESC]`,
  ],
}
