import type { Family } from '../../harness/sequences'

const MEMBERS = ['m', 'n', 'o', 'p', 'mm', '""', '1', '"\\x80"']
const VECTOR = '(VALUES 3 <component> <component> <component> | VALUES 3 <component> 1 -2 | FP32 <blob>)'
const QUERY = `(ELE <member> | ${VECTOR} | VALUES 2 <component> <component>)`
const NARROWING = '[FILTER <filter>] [EPSILON <epsilon>] [EF <effort>] [FILTER-EF 1000] [NOTHREAD]'

// Redis orders elements with equal scores by its random graph, unless it is asked for the TRUTH. A word on which a
// template's comparison depends is there twice, since one may be dropped.
export const vectorSets: Family = {
  words: {
    member: MEMBERS,
    component: '0 1 -1 2 3 0.1 0.25 -0.7 12.5 1e-3 -400 1e-30'.split(' '),
    blob: ['abc?def@ghi>', '"\\x00\\x00\\x80\\xbf\\x00\\x00\\x00\\x00\\xcd\\xcc\\x4c\\x3e"', 'abc?def@', 'abcde'],
    attributes: [
      `'{"year":1999,"kind":"film"}'`,
      `'{"year":2020,"tags":["a",1],"seen":true}'`,
      `'{"kind":"book","year":"1980","seen":null}'`,
      `'{"year":5, broken'`,
      '""',
    ],
    filter: [
      '1',
      '.seen',
      `'.year > 1990'`,
      `'.year % 2 == 0 or .kind == "film"'`,
      `'not (.kind in ["book", "song"])'`,
      `'"a" in .tags && (.year - 2000) ** 2 < 500'`,
      `'"il" in .kind'`,
      `'.seen == null'`,
      `'.year = 1'`,
    ],
    epsilon: '0.01 0.2 0.5 1 3 0'.split(' '),
    effort: '50 200 1000 0'.split(' '),
    bound: ['-', '+', '"[m"', '"(m"', '"[o"', '"(p"', '"["', '"[\\x80"'],
  },
  templates: [
    `VADD <key> ${VECTOR} <member> [SETATTR <attributes>]`,
    `VADD a ${VECTOR} <member> [SETATTR <attributes>] [CAS] [Q8] [EF <effort>]`,
    `VADD b ${VECTOR} <member> NOQUANT [SETATTR <attributes>]`,
    `VADD c ${VECTOR} <member> BIN [SETATTR <attributes>]`,
    `VADD <key> [REDUCE (2 | 2 | 3 | 4)] ${VECTOR} <member> [NOQUANT | BIN | M (3 | 8 | 16)]`,
    `VSIM <key> ${QUERY} TRUTH TRUTH [WITHSCORES] [WITHATTRIBS] [COUNT <count>] ${NARROWING}`,
    `VSIM <key> ${VECTOR} TRUTH TRUTH WITHSCORES [FILTER <filter>]`,
    `~unordered VSIM <key> ${QUERY} ${NARROWING}`,
    `~unorderedPairs VSIM <key> ${QUERY} WITHSCORES WITHSCORES`,
    'VEMB <key> <member> [RAW]',
    '(VREM | VISMEMBER | VGETATTR) <key> <member>',
    'VSETATTR <key> <member> <attributes>',
    '((VCARD | VDIM) <key> | COPY <key> <key> [REPLACE])',
    '~shape (VINFO <key> | VRANDMEMBER <key> [<count>])',
    'VRANGE <key> <bound> <bound> [<count>]',
  ],
  readBack: {
    vectorset: ['VCARD %', ...MEMBERS.flatMap((each) => [`VEMB % ${each} RAW`, `VGETATTR % ${each}`])].join('\n'),
  },
}
