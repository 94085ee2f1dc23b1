// These keep clear of the faults of the module that docs/time-series.md lists, some of which crash Redis.
import type { Family } from '../../harness/sequences'

const words = {
  time: ['0', '1', '2', '5', '9', '10', '11', '19', '20', '27', '35', '50', '64', '99'],
  from: ['-', '-', '0', '2', '10', '15', '30'],
  to: ['+', '+', '9', '20', '33', '70'],
  reading: ['0', '1', '2', '3', '-4', '0.5', '0.1', '12.75', '1e3', '-1e-3', '1e20'],
  reducer: ['avg', 'sum', 'min', 'max', 'range', 'count', 'std.p', 'std.s', 'var.p', 'var.s'],
  duration: ['1', '4', '10', '25'],
  policy: ['block', 'first', 'last', 'LAST', 'min', 'max', 'sum'],
  label: ['x', 'y', 'X', 'xy'],
  tag: ['1', '2', 'z'],
  matcher: ['x=1', 'x=(1,2,z)', 'x=(1,2,z)', 'y=2', 'y=(1,z)'],
  condition: ['x!=1', 'y=', 'y!=', 'y!=(1,2)', 'xy=z', 'x=()', 'x', 'x=(1'],
}

const base = { module: 'timeseries', words, readBack: { 'TSDB-TYPE': 'TS.RANGE % - +' } } as const

const SETTINGS =
  '[RETENTION (0 | 30 | 60)] [ENCODING (COMPRESSED | UNCOMPRESSED)] [DUPLICATE_POLICY <policy>] [IGNORE <duration> (0 | 1 | 2.5)] [LABELS x <tag> [<label> <tag>]]'
const FILTERS = '[FILTER_BY_TS {<time>} {<time>}] [FILTER_BY_VALUE <reading> <reading>] [COUNT <count>]'
const BUCKETS = '<duration> [BUCKETTIMESTAMP (- | mid | +)]'
const ALIGN = '[ALIGN (start | + | <time>)]'
const AGGREGATION = `${ALIGN} AGGREGATION (<reducer> | first | last) ${BUCKETS}`
const LABELS = '[WITHLABELS | SELECTED_LABELS {<label>}]'
const QUERY = 'FILTER <matcher> [<condition>]'

/** Series without rules. */
export const timeSeries: Family = {
  ...base,
  templates: [
    `(TS.CREATE | TS.ALTER) <key> ${SETTINGS}`,
    `TS.ADD <key> <time> <reading> [ON_DUPLICATE <policy>] ${SETTINGS}`,
    `TS.ADD <key> <time> <reading> ${SETTINGS}`,
    'TS.MADD {<key> <time> <reading>} {<key> <time> <reading>}',
    'TS.MADD {<key> <time> <reading>} {<key> <time> <reading>}',
    // With the time given twice, a spoiled line cannot fall back on the clock.
    `(TS.INCRBY | TS.DECRBY) <key> <reading> TIMESTAMP <time> TIMESTAMP <time> ${SETTINGS}`,
    '(DEL <key> | SET <key> x NX | RENAMENX <key> <key> | COPY <key> <key> | EXPIRE <key> <seconds>)',
    'TS.DEL <key> <from> <to>',
    'TS.GET <key> [LATEST]',
    '~ignoringMemoryUsage TS.INFO <key> [DEBUG]',
    `(TS.RANGE | TS.REVRANGE) <key> <from> <to> ${FILTERS} [${AGGREGATION}]`,
    `TS.RANGE <key> <from> <to> ${FILTERS} ${AGGREGATION} EMPTY`,
    `(TS.RANGE | TS.REVRANGE) <key> <from> <to> [COUNT <count>] ${ALIGN} AGGREGATION twa ${BUCKETS}`,
    'TS.QUERYINDEX [<matcher>] <condition>',
    `TS.MGET ${LABELS} ${QUERY}`,
    `(TS.MRANGE | TS.MREVRANGE) <from> <to> ${FILTERS} ${LABELS} [${AGGREGATION}] ${QUERY} [GROUPBY <label> REDUCE <reducer>]`,
    `TS.MRANGE <from> <to> ${LABELS} ${AGGREGATION} EMPTY ${QUERY} [GROUPBY x REDUCE <reducer>]`,
  ],
}

/** Rules between empty series, whose keys come and go. */
export const ruleTies: Family = {
  ...base,
  // Without `keymiss`, which Redis publishes once for each key that a rule has lost.
  setup: ['CONFIG SET notify-keyspace-events EAn'],
  templates: [
    'TS.CREATE <key> [LABELS x <tag>]',
    'TS.CREATE <key>',
    // Without an alignment, a word too many before AGGREGATION crashes Redis.
    'TS.CREATERULE <key> <key> AGGREGATION (<reducer> | twa) <duration> <time>',
    'TS.CREATERULE <key> <key> AGGREGATION sum 10 0',
    '(TS.DELETERULE <key> <key> | RENAMENX <key> <key> | COPY <key> <key> [REPLACE] | DEL <key>)',
    '~ignoringMemoryUsage TS.INFO <key>',
    'TS.QUERYINDEX <matcher>',
  ],
}

/** Series `a`, with rules into `b` and `c` from its first sample on. */
export function compactions(first: string, second: string): Family {
  return {
    ...base,
    setup: [
      'TS.CREATE a DUPLICATE_POLICY LAST',
      'TS.CREATE b LABELS x 1',
      'TS.CREATE c LABELS x 1',
      `TS.CREATERULE a b AGGREGATION ${first} 10`,
      `TS.CREATERULE a c AGGREGATION ${second} 7 3`,
    ],
    templates: [
      'TS.ADD a <time> <reading> [ON_DUPLICATE <policy>]',
      'TS.MADD {a <time> <reading>}',
      'TS.INCRBY a <reading> TIMESTAMP <time> TIMESTAMP <time>',
      ...(first === 'twa' ? [] : ['TS.DEL a <from> <to>']),
      '(TS.RANGE | TS.REVRANGE) (b | c) - + [LATEST]',
      'TS.MRANGE - + [LATEST] FILTER x=1',
    ],
  }
}
