import type { Family } from '../../harness/sequences'

export const bits: Family = {
  words: {
    offset: '0 1 7 8 13 31 32 64 100 -1'.split(' '),
    field: '0 0 1 7 13 64 #0 #1 #3 #-1 # 4294967296000'.split(' '),
    type: 'u1 i1 u4 i5 u8 i8 i16 u32 i53 u63 i63 i64 u64 i0 I8 U8 u08'.split(' '),
    position: '0 1 2 5 9 17 40 -1 -2 -9 -20 -100 1000'.split(' '),
  },
  templates: [
    'SETBIT <key> <offset> (0 | 1 | 1 | 2)',
    'GETBIT <key> <offset>',
    'SET <key> ("\\xff\\xff\\xff" | "\\x00\\x00\\x00\\x00\\x00\\x01" | <value>)',
    'BITCOUNT <key> [<position> [<position> [BIT | BYTE]]]',
    'BITPOS <key> (0 | 1) [<position> [<position> [BIT | BYTE]]]',
    'BITOP (AND | OR | XOR | NOT) <key> {<key>}',
    'BITOP (DIFF | DIFF1 | ANDOR | ONE) <key> {<key>}',
    'BITFIELD <key> {[OVERFLOW (WRAP | SAT | FAIL)] (GET <type> <field> | (SET | INCRBY) <type> <field> <integer>)}',
    'BITFIELD <key> OVERFLOW (SAT | FAIL) (SET | INCRBY) <type> 0 <integer> GET i64 0',
    'BITFIELD_RO <key> [GET <type> <field>] [OVERFLOW SAT | SET u8 0 1]',
  ],
}
