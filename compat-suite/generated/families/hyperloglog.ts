import type { Family } from '../../harness/sequences'
import { CHOSEN } from '../../harness/version'

const HEADER = 'HYLL\\x01\\x00\\x00\\x00\\x00\\x00\\x00\\x00\\x00\\x00\\x00\\x80'
const ADD_MANY = `"for i = 1, ARGV[2] do redis.pcall('pfadd', KEYS[1], ARGV[1] .. i) end"`

// Redis 6.0 overlooks a run that lies past the last register.
const PAST_THE_END = CHOSEN === '6.0' ? [] : ['\\x7f\\xff\\x80']

export const hyperloglog: Family = {
  words: {
    element: Array.from({ length: 200 }, (_, i) => 'e'.repeat(i % 19) + i),
    runs: ['\\x7f\\xff', '\\x7f\\xfe', '\\x7f\\xfe\\xfc', ...PAST_THE_END, '\\x00', ''].map(
      (runs) => `"${HEADER}${runs}"`,
    ),
  },
  templates: [
    'PFADD <key> [{<element>}]',
    `EVAL ${ADD_MANY} 1 <key> <element> (20 | 20 | 200 | 900)`,
    'PFCOUNT {<key>}',
    'PFMERGE {<key>}',
    'GET <key>',
    'PFDEBUG (ENCODING | DECODE | DECODE | TODENSE) <key>',
    '(SET <key> <runs> | DEL <key>)',
  ],
}
