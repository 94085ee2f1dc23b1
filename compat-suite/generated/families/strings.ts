import type { Family } from '../../harness/sequences'

export const strings: Family = {
  templates: [
    '(GET | GETDEL | STRLEN | INCR | DECR) <key>',
    'SET <key> <value> [NX | XX] [GET] [EX <seconds> | PXAT 4000000000000 | KEEPTTL] [NX | KEEPTTL]',
    '(SETNX | GETSET | APPEND) <key> <value>',
    'SETEX <key> <seconds> <value>',
    'GETEX <key> [EX <seconds> | PXAT <timestamp> | PERSIST] [PERSIST]',
    'MGET {<key>}',
    '(MSET | MSETNX) {<key> <value>}',
    '(INCRBY | DECRBY) <key> <integer>',
    'INCRBYFLOAT <key> <float>',
    '(GETRANGE | SUBSTR) <key> <index> <index>',
    'SETRANGE <key> <index> <value>',
  ],
}
