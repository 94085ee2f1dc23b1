import type { Family } from '../../harness/sequences'

const item = ['""', '"\\x00\\xff"', ...Array.from({ length: 40 }, (_, i) => 'i'.repeat(i % 13) + i)]

/** Copies the first key to the second through SCANDUMP and LOADCHUNK. */
const transfer = (family: string) =>
  `EVAL "local at = 0 repeat local got = redis.pcall('${family}.scandump', KEYS[1], at) if got.err then return got end at = got[1] ` +
  `if at > 0 then got = redis.pcall('${family}.loadchunk', KEYS[2], at, got[2]) if got.err then return got end end until at == 0" 2 <key> <key>`

export const bloom: Family = {
  module: 'bloom',
  words: {
    item,
    rate: ['0.9', '0.25', '0.1', '0.01', '0.001', '1e-9', '0', '1'],
    capacity: ['1', '2', '3', '10', '100', '0', '1073741825'],
    expansion: ['0', '1', '2', '3', '-1', '32769'],
    cursor: ['1', '2', '5', '9', '17', '1000', '-1'],
  },
  templates: [
    'BF.RESERVE <key> <rate> <capacity> [EXPANSION <expansion>] [NONSCALING]',
    'BF.ADD <key> <item>',
    'BF.MADD <key> {{<item>}}',
    'BF.INSERT <key> [{CAPACITY <capacity> | ERROR <rate> | EXPANSION <expansion> | NOCREATE | NONSCALING}] ITEMS {<item>}',
    'BF.EXISTS <key> <item>',
    'BF.MEXISTS <key> {{<item>}}',
    '(BF.CARD | BF.DEBUG) <key>',
    'BF.INFO <key> [CAPACITY | SIZE | FILTERS | ITEMS | EXPANSION]',
    'BF.SCANDUMP <key> <cursor>',
    'BF.LOADCHUNK <key> <cursor> <item>',
    transfer('bf'),
  ],
  readBack: { 'MBbloom--': 'BF.DEBUG %\nBF.SCANDUMP % 1' },
}

export const cuckoo: Family = {
  module: 'bloom',
  words: { item, capacity: ['3', '4', '4', '9', '30', '1000'], small: ['0', '1', '1', '2', '3', '5', '65536'] },
  templates: [
    'CF.RESERVE <key> <capacity> [{BUCKETSIZE <small> | MAXITERATIONS <small> | EXPANSION <small>}]',
    '(CF.ADD | CF.ADDNX) <key> <item>',
    '(CF.INSERT | CF.INSERTNX) <key> [CAPACITY <capacity>] [NOCREATE] ITEMS {{<item>}}',
    'CF.INSERT <key> CAPACITY 4 ITEMS {{{<item>}}}',
    '(CF.EXISTS | CF.COUNT) <key> <item>',
    'CF.MEXISTS <key> {{<item>}}',
    'CF.DEL <key> <item>',
    'CF.DEL <key> <item>',
    '(CF.INFO | CF.DEBUG | CF.COMPACT) <key>',
    'CF.SCANDUMP <key> (0 | 1 | 2 | 5 | 9 | 17 | 5000 | -1)',
    transfer('cf'),
  ],
  readBack: { MBbloomCF: 'CF.DEBUG %\nCF.SCANDUMP % 1' },
}

export const countMin: Family = {
  module: 'bloom',
  words: {
    item,
    amount: ['0', '1', '1', '2', '7', '100', '-1', '2147483648', '4294967297', '9223372036854775807'],
    weight: ['0', '1', '1', '2', '-1', '9223372036854775807'],
    share: ['0.4', '0.25', '0.1', '0.01', '0.999999999', '0', '1'],
  },
  templates: [
    'CMS.INITBYDIM <key> (5 2 | 5 2 | 5 2 | 50 4 | 0 1)',
    'CMS.INITBYDIM <key> 5 2',
    'CMS.INITBYPROB <key> <share> <share>',
    'CMS.INCRBY <key> {<item> <amount>}',
    'CMS.INCRBY <key> {<item> (1 | 2 | 3)}',
    'CMS.QUERY <key> {{<item>}}',
    'CMS.MERGE <key> (1 <key> [WEIGHTS <weight>] | 2 <key> <key> [WEIGHTS <weight> <weight>] | <count> {<key>})',
    'CMS.INFO <key>',
  ],
  readBack: { 'CMSk-TYPE': `CMS.INFO %\nCMS.QUERY % ${item.join(' ')}` },
}

// A count decays always or never here, so that nothing is left to chance. TOPK.INCRBY has one item, since Redis
// leaves its reply unfinished if a bad increment is not the last.
export const topK: Family = {
  module: 'bloom',
  words: { item, size: ['1', '2', '3', '5', '8', '20', '0'] },
  templates: [
    'TOPK.RESERVE <key> <size> <size> <size> (1 | 1 | 1e-300 | 0 | 1.1)',
    'TOPK.ADD <key> {{<item>}}',
    'TOPK.ADD <key> {<item>}',
    'TOPK.INCRBY <key> <item> (0 | 1 | 2 | 5 | 40 | -1 | 100001)',
    '(TOPK.QUERY | TOPK.COUNT) <key> {{<item>}}',
    'TOPK.LIST <key> [WITHCOUNT]',
    'TOPK.INFO <key>',
  ],
  readBack: { 'TopK-TYPE': `TOPK.LIST % WITHCOUNT\nTOPK.COUNT % ${item.join(' ')}` },
}

/** Adds a number of values, which repeat the more often the fewer decimals they have. */
const ADD_MANY =
  `"for i = 1, tonumber(ARGV[1]) or 0 do local n = redis.call('incr', 'drawn') ` +
  `redis.pcall('tdigest.add', KEYS[1], string.format(ARGV[2] or '', n * 6.180339887 % 10)) end"`

export const tDigest: Family = {
  module: 'bloom',
  words: {
    number: ['0', '1', '1', '2', '2.5', '3', '-7', '0.1', '7', '9.95', '10', '1e6', 'inf'],
    share: ['0', '0.01', '0.1', '0.25', '0.5', '0.7', '0.9', '0.999', '1', '1.5'],
    compression: ['1', '3', '10', '50', '1000', '0'],
  },
  templates: [
    'TDIGEST.CREATE <key> [COMPRESSION <compression>]',
    'TDIGEST.ADD <key> {<number>}',
    `EVAL ${ADD_MANY} 1 <key> (1 | 10 | 10 | 70 | 200) (%.0f | %.1f | %.9f)`,
    'TDIGEST.MERGE <key> (1 <key> | 2 <key> <key> | <count> <key>) [COMPRESSION <compression>] [OVERRIDE]',
    '(TDIGEST.CDF | TDIGEST.RANK | TDIGEST.REVRANK) <key> {<number>}',
    '(TDIGEST.BYRANK | TDIGEST.BYREVRANK) <key> {<count> | 9 | 19 | 69}',
    'TDIGEST.QUANTILE <key> {<share>}',
    'TDIGEST.TRIMMED_MEAN <key> <share> <share>',
    '(TDIGEST.MIN | TDIGEST.MAX | TDIGEST.INFO | TDIGEST.INFO | TDIGEST.RESET) <key>',
  ],
  readBack: { 'TDIS-TYPE': 'TDIGEST.INFO %\nTDIGEST.QUANTILE % 0 0.05 0.3 0.5 0.8 1' },
}
