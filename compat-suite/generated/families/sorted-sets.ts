import type { Family } from '../../harness/sequences'

const INPUTS = '(1 <key> | 2 <key> <key> | 3 <key> <key> <key> | <count> <key>)'
const WEIGHTED =
  '(1 <key> [WEIGHTS <score>] | 2 <key> <key> [WEIGHTS <score> <score>] | 3 <key> <key> <key> [WEIGHTS <score> <score> <score>]) [AGGREGATE (SUM | MIN | MAX)]'
const LIMIT = '[LIMIT <count> <count>]'

const words = {
  score: ['0', '0', '-0', '1', '1', '2', '-1', '0.1', '0.2', '2.5', '1e23', '1e308', 'inf', '-inf', '0x10'],
  bound: [
    '-inf',
    '-inf',
    '+inf',
    '+inf',
    '0',
    '1',
    '2',
    '"(0"',
    '"(1"',
    '"(2.5"',
    '"(inf"',
    '""',
    '1e400',
    '0x1',
    '" 1"',
  ],
  lex: ['-', '-', '+', '+', '"[m"', '"(m"', '"[o"', '"(p"', '"["', '"("', '"[1"', '"[\\x80"'],
}

const anyScores = [
  'ZADD <key> {<score> <member>} {<score> <member>}',
  'ZADD <key> {<score> <member>}',
  'ZADD <key> [NX | XX] [GT | LT] [CH] [INCR | XX | LT] {<score> <member>}',
  'ZINCRBY <key> <score> <member>',
  '(ZREM | ZMSCORE) <key> {<member>}',
  '(ZCARD <key> | ZSCORE <key> <member> | (ZRANK | ZREVRANK) <key> <member> [WITHSCORE])',
  '(ZRANGE | ZREVRANGE | ZRANGESTORE <key>) <key> <index> <index> [REV] [WITHSCORES | LIMIT 1 <count>]',
  `(ZRANGE | ZRANGESTORE <key>) <key> <bound> <bound> BYSCORE [REV] ${LIMIT} [WITHSCORES]`,
  `(ZRANGEBYSCORE | ZREVRANGEBYSCORE) <key> <bound> <bound> [WITHSCORES] ${LIMIT}`,
  '((ZCOUNT | ZREMRANGEBYSCORE) <key> <bound> <bound> | ZREMRANGEBYRANK <key> <index> <index>)',
  `((ZPOPMIN | ZPOPMAX) <key> [<count>] | ZMPOP ${INPUTS} (MIN | MAX) [COUNT <count>])`,
  `((ZUNION | ZINTER) ${WEIGHTED} | ZDIFF ${INPUTS}) [WITHSCORES]`,
  `((ZUNIONSTORE | ZINTERSTORE) <key> ${WEIGHTED} | ZDIFFSTORE <key> ${INPUTS})`,
  `ZINTERCARD ${INPUTS} [LIMIT <count>]`,
  '~shape ZRANDMEMBER <key> [<count> [WITHSCORES]]',
]

const lexical = [
  `(ZRANGE | ZRANGESTORE <key>) <key> <lex> <lex> BYLEX [REV] ${LIMIT}`,
  `(ZRANGEBYLEX | ZREVRANGEBYLEX) <key> <lex> <lex> ${LIMIT}`,
  '(ZLEXCOUNT | ZREMRANGEBYLEX) <key> <lex> <lex>',
]

export const sortedSets: Family = {
  words,
  templates: [
    ...anyScores,
    ...lexical,
    'ZSCAN <key> 0 [MATCH (* | m | ?)] [COUNT <count>] [NOSCORES]',
    'SADD <key> {<member>}',
  ],
}

/** A member that is too long for a listpack. */
const LONG = 'q'.repeat(65)

/** Lexical ranges are left out: over a skiplist of mixed scores, Redis's own answers vary from run to run. */
export const skiplists: Family = { words, templates: [...anyScores, `ZADD <key> <score> ${LONG}`] }

export const lexicalSkiplists: Family = { words, templates: [...lexical, `ZADD <key> {0 <member>} 0 ${LONG}`] }
