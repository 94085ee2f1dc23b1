import type { Family } from '../../harness/sequences'

export const strings: Family = {
  // Those of "", x and 1, the last in upper case, and one of nothing here.
  words: { digest: ['2d06800538d394c2', 'eaf06c6480b2cd11', '65CD25028F98F158', '0000000000000000'] },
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
    'SET <key> <value> [XX] (IFEQ | IFNE) (x | 1 | <value>) [GET] [EX <seconds> | KEEPTTL] [NX | XX | IFEQ x]',
    // Redis 8.6 answers twice to a SET with GET and a digest of the wrong length, which a spoiled line may have.
    'SET <key> (x | 1) (IFDEQ | IFDNE) <digest> [PXAT 4000000000000 | KEEPTTL]',
    'DELEX <key> [(IFEQ | IFNE) (x | 1 | <value>) | (IFDEQ | IFDNE) <digest>]',
    '(DIGEST <key> | DELIFEQ <key> (x | 1 | <value>))',
    'MSETEX (1 <key> <value> | 2 <key> <value> <key> <value>) [NX | XX] [EX <seconds> | PXAT 4000000000000 | KEEPTTL] [XX]',
    'SETRANGE <key> <index> <value>',
  ],
}
