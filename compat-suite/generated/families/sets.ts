import type { Family } from '../../harness/sequences'

/** SPOP is left to the cases: after a random pop, the two servers would hold different members. */
export const sets: Family = {
  words: { pattern: ['*', 'm', '?', '""', '-*'], number: ['1', '2', '10', '-3', '-20', '9223372036854775807'] },
  templates: [
    'SADD <key> {<member>}',
    'SADD <key> {<number>}',
    '(SREM | SMISMEMBER) <key> {<member> | <number>}',
    'SISMEMBER <key> <member>',
    '(SCARD | SMEMBERS) <key>',
    'SMOVE <key> <key> (<member> | <number>)',
    'SINTER {<key>}',
    '~unordered (SUNION | SDIFF) {<key>}',
    '(SINTERSTORE | SUNIONSTORE | SDIFFSTORE) <key> {<key>}',
    'SINTERCARD (1 <key> | 2 <key> <key> | <count> {<key>}) [LIMIT <count>]',
    'SSCAN <key> (0 | 7) [COUNT <count>] [MATCH <pattern>]',
    '~shape SRANDMEMBER <key> [<index>]',
  ],
}
