import type { Family } from '../../harness/sequences'
import { CHOSEN } from '../../harness/version'

/** Without the listpack encoding, a set of anything but integers has a random order, and SSCAN gives it in pages. */
export const setsKeepOrder = !['6.0', '7.0'].includes(CHOSEN)
const ORDER = setsKeepOrder ? '' : '~unordered '

/** SPOP is left to the cases: after a random pop, the two servers would hold different members. */
export const sets: Family = {
  words: { pattern: ['*', 'm', '?', '""', '-*'], number: ['1', '2', '10', '-3', '-20', '9223372036854775807'] },
  templates: [
    'SADD <key> {<member>}',
    'SADD <key> {<number>}',
    '(SREM | SMISMEMBER) <key> {<member> | <number>}',
    'SISMEMBER <key> <member>',
    `${ORDER}(SCARD | SMEMBERS) <key>`,
    'SMOVE <key> <key> (<member> | <number>)',
    `${ORDER}SINTER {<key>}`,
    '~unordered (SUNION | SDIFF) {<key>}',
    '(SINTERSTORE | SUNIONSTORE | SDIFFSTORE) <key> {<key>}',
    'SINTERCARD (1 <key> | 2 <key> <key> | <count> {<key>}) [LIMIT <count>]',
    setsKeepOrder
      ? 'SSCAN <key> (0 | 7) [COUNT <count>] [MATCH <pattern>]'
      : '~unordered SSCAN <key> 0 COUNT 100 [MATCH <pattern>]',
    '~shape SRANDMEMBER <key> [<index>]',
  ],
}
