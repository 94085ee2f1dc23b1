import type { Family } from '../../harness/sequences'

/** The blocking forms are left to the cases, because on an empty list each would stall the sequence. */
export const lists: Family = {
  words: { element: ['x', 'x', 'y', 'z', '""', '1', '"\\x80"'], end: ['LEFT', 'RIGHT'] },
  templates: [
    '(LPUSH | RPUSH) <key> {<element>} {<element>}',
    '(LPUSH | RPUSH | LPUSHX | RPUSHX) <key> {<element>}',
    '(LPOP | RPOP) <key> [<count>]',
    'LMPOP (1 <key> | 2 <key> <key> | <count> {<key>}) <end> [COUNT <count>]',
    '(LMOVE <key> <key> <end> <end> | RPOPLPUSH <key> <key>)',
    '(LLEN <key> | LINDEX <key> <index>)',
    '(LRANGE | LTRIM) <key> (<index> | <integer>) (<index> | <integer>)',
    '(LSET | LREM) <key> (<index> | <integer>) <element>',
    'LINSERT <key> (BEFORE | AFTER) <element> <element>',
    'LPOS <key> <element> [RANK <index>] [COUNT <count>] [MAXLEN <count>]',
  ],
}
