import type { Family } from '../../harness/sequences'

export const lcs: Family = {
  words: { text: ['ab', 'ba', 'abc', 'cab', 'aabb', 'bcbca', '"\\x00"', '12'] },
  templates: [
    'APPEND <key> <text>',
    'LCS <key> <key> [LEN] [IDX] [MINMATCHLEN <count>] [WITHMATCHLEN]',
    'LCS <key> <key> IDX',
    'STRALGO LCS [LEN] [IDX] (KEYS <key> <key> | STRINGS <text> <text>) [MINMATCHLEN <count>] [WITHMATCHLEN]',
  ],
}
