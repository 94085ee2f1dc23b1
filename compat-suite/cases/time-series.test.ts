import { compatOf } from '../harness'

const compat = compatOf('timeseries')

const INFO = '~ignoringMemoryUsage TS.INFO'
const AGGREGATORS = 'avg sum min max range count first last std.p std.s var.p var.s twa'.split(' ')
const SAMPLES = `TS.CREATE a
  TS.MADD a 1 1 a 5 3.5 a 32 7 a 38 2 a 61 9 a 90 4`
const RULE = `TS.CREATE a DUPLICATE_POLICY LAST
  TS.CREATE b LABELS x 1
  TS.CREATERULE a b AGGREGATION sum 10`
const SENSORS = `TS.ADD t2 5 20 LABELS kind heat room hall
  TS.ADD t1 5 18.5 LABELS kind heat room attic
  TS.ADD h1 7 60 LABELS kind damp room hall floor 1
  TS.CREATE idle LABELS kind heat
  TS.MADD t1 25 19 t2 26 21`

const lines = (items: string[], line: (item: string) => string) => items.map(line).join('\n')

compat(
  'TS.CREATE, TS.ALTER and TS.INFO',
  `TS.CREATE a
   ${INFO} a DEBUG
   TS.CREATE a
   TS.CREATE b RETENTION 50 ENCODING UNCOMPRESSED CHUNK_SIZE 48 DUPLICATE_POLICY max IGNORE 3 0.5 LABELS x 1 y 2
   ${INFO} b
   TS.ALTER b RETENTION 0 CHUNK_SIZE 64 ENCODING COMPRESSED LABELS
   ${INFO} b DEBUG
   TS.ALTER none
   TS.CREATE c LABELS x 1 RETENTION 5 odd
   ${INFO} c
   TYPE a
   OBJECT ENCODING a
   ${lines(
     ['RETENTION -1', 'RETENTION', 'CHUNK_SIZE 50', 'CHUNK_SIZE x', 'ENCODING', 'ENCODING x', 'DUPLICATE_POLICY'],
     (option) => `TS.CREATE d ${option}`,
   )}
   TS.CREATE d IGNORE 1 -1
   TS.CREATE d IGNORE x x DUPLICATE_POLICY x
   TS.CREATE d RETENTION x LABELS x a,b
   EXISTS d`,
)

compat(
  'values and timestamps, as they are read and written',
  `TS.CREATE a
   ${'1 +1 01 .5 5. 1E+3 inf nan 0x10 1e400 1e-400 -0 0.5 0.0123 -1e-7 4e15 5e15 9007199254740994 1e16 12345678901234567 1e21'
     .split(' ')
     .map((value, i) => `TS.ADD a ${i} ${value}`)
     .join('\n')}
   TS.ADD a -1 1
   TS.ADD a 1.0 1
   TS.ADD a 1700000000000000001 1
   TS.ADD a 1700000000000000002 1.7e308
   TS.ADD a 1700000000000000002 1.7e308 ON_DUPLICATE SUM
   TS.ADD a 9223372036854775807 1
   TS.ADD a 9223372036854775808 1
   TS.MADD a 100 1.7976931348623157e308 a 101 1.7976931348623157e308 a 102 1.7976931348623157e308
   TS.RANGE a 100 102 AGGREGATION avg 10
   TS.RANGE a - +
   TS.RANGE a 1700000000000000000 1700000000000000009 AGGREGATION range 2`,
)

compat(
  'duplicates, IGNORE and increments',
  `${lines(['block', 'first', 'last', 'min', 'max', 'sum'], (policy) => `TS.ADD ${policy} 1 5 DUPLICATE_POLICY ${policy}\nTS.ADD ${policy} 1 3\nTS.GET ${policy}`)}
   TS.ADD block 1 9 ON_DUPLICATE max
   TS.ADD block 1 9 ON_DUPLICATE x
   TS.CREATE a DUPLICATE_POLICY LAST IGNORE 5 1
   TS.MADD a 10 1 a 15 2 a 16 2 a 17 9 a 12 9
   TS.INCRBY a 0.5 TIMESTAMP 18
   TS.DECRBY a 4 TIMESTAMP 17
   TS.INCRBY a 1 TIMESTAMP 3
   TS.RANGE a - +
   TS.INCRBY b x
   TS.GET b
   ~shape TS.INCRBY b 1
   ~shape TS.ADD c * 1`,
)

compat(
  'missing keys, other types and arity',
  `SET s 1
   ${lines(
     ['GET %', 'ADD % 1 1', 'MADD % 1 1', 'DEL % 1 2', 'ALTER %', 'RANGE % x x', 'INFO %', 'DELETERULE % b'],
     (command) => `TS.${command.replace('%', 's')}\nTS.${command.replace('%', 'none')}\nDEL none`,
   )}
   TS.INCRBY s 1
   ${lines(['CREATE', 'ADD a 1', 'MADD a 1 1 a', 'DEL a 1 2 3', 'MGET x y', 'MRANGE - +', 'QUERYINDEX'], (rest) => `TS.${rest}`)}`,
)

compat(
  'retention, deletion and chunks',
  `TS.CREATE a RETENTION 10 CHUNK_SIZE 48 UNCOMPRESSED
   TS.MADD a 1 1 a 2 1 a 3 1 a 5 1 a 15 2 a 4 1 a 16 1 a 17 1 a 14 1 a 13 1
   TS.RANGE a - +
   ${INFO} a DEBUG
   TS.ALTER a RETENTION 0
   TS.RANGE a - +
   TS.DEL a 15 +
   TS.GET a
   TS.DEL a - +
   ${INFO} a
   TS.CREATE b CHUNK_SIZE 48
   TS.MADD ${Array.from({ length: 60 }, (_, i) => `b ${i * i} ${(i % 7) / 4}`).join(' ')}
   ${INFO} b DEBUG
   TS.REVRANGE b 100 2000 COUNT 20`,
)

compat(
  'every aggregator over a range',
  `${SAMPLES}
   ${lines(AGGREGATORS, (name) => `TS.RANGE a - + AGGREGATION ${name} 20 EMPTY\nTS.REVRANGE a 3 70 AGGREGATION ${name} 10`)}
   TS.RANGE a 12 85 AGGREGATION twa 10 EMPTY
   TS.RANGE a 12 25 AGGREGATION twa 10 EMPTY
   TS.RANGE a 10 85 AGGREGATION sum 10 EMPTY
   TS.REVRANGE a - + AGGREGATION last 10 EMPTY`,
)

compat(
  'the options of a range',
  `${SAMPLES}
   ${lines(
     [
       '5 1',
       '- + COUNT 2',
       '- + COUNT 0',
       '- + FILTER_BY_TS 32 1 32 4 FILTER_BY_VALUE 2 inf',
       '- + FILTER_BY_TS x',
       '- + FILTER_BY_VALUE 1 x',
       '- + ALIGN 7 AGGREGATION avg 50 BUCKETTIMESTAMP +',
       '3 + ALIGN start AGGREGATION count 30 BUCKETTIMESTAMP mid COUNT 2',
       '- + ALIGN start AGGREGATION count 30',
       '- + ALIGN 1',
       '- + EMPTY AGGREGATION avg 5',
       '- + AGGREGATION median 5',
       '- + AGGREGATION avg 0',
     ],
     (rest) => `TS.RANGE a ${rest}`,
   )}`,
)

compat(
  'queries by label',
  `${SENSORS}
   ${lines(
     [
       'kind=heat',
       'kind=(heat,damp) room!=attic',
       'kind=heat room=',
       'room=hall floor!=',
       'kind!=heat',
       'kind',
       'kind=(a,)',
     ],
     (filter) => `TS.QUERYINDEX ${filter}`,
   )}
   TS.MGET FILTER kind=heat
   TS.MGET WITHLABELS FILTER room=hall
   TS.MGET SELECTED_LABELS ROOM floor FILTER room=hall
   TS.MGET WITHLABELS SELECTED_LABELS room FILTER room=hall
   TS.MRANGE - + WITHLABELS AGGREGATION avg 10 FILTER kind=heat
   TS.MREVRANGE - + COUNT 1 FILTER kind=heat
   TS.MRANGE - + WITHLABELS FILTER kind=(heat,damp) GROUPBY room REDUCE max
   TS.MREVRANGE - + SELECTED_LABELS __source__ AGGREGATION min 10 FILTER kind=heat GROUPBY kind REDUCE std.p
   TS.MREVRANGE - + COUNT 1 AGGREGATION last 50 FILTER kind=heat GROUPBY kind REDUCE sum
   TS.MRANGE - + AGGREGATION max 10 EMPTY FILTER kind=heat GROUPBY kind REDUCE count
   TS.MRANGE - + FILTER kind=heat GROUPBY kind REDUCE twa
   TS.MRANGE - + GROUPBY kind REDUCE max FILTER kind=heat
   RENAME t1 t3
   PEXPIREAT t2 1
   TS.QUERYINDEX kind=heat
   SELECT 1
   TS.QUERYINDEX kind=heat
   TS.MGET FILTER kind=heat
   SWAPDB 0 1
   TS.MGET FILTER kind=heat
   FLUSHALL
   TS.QUERYINDEX kind=heat
   TIMESERIES.REFRESHCLUSTER`,
)

compat('compaction by every aggregator', async (t) => {
  await t.run(`TS.CREATE a DUPLICATE_POLICY LAST
    ${lines(AGGREGATORS, (name) => `TS.CREATE ${name} LABELS x 1\nTS.CREATERULE a ${name} AGGREGATION ${name} 10 3`)}`)
  for (const write of ['MADD a 1 1 a 5 3.5 a 8 2 a 14 7 a 38 2 a 39 9', 'ADD a 6 -1', 'ADD a 38 5', 'ADD a 50 1'])
    await t.run(`TS.${write}\nTS.MRANGE - + FILTER x=1\nTS.MGET LATEST FILTER x=1`)
})

compat(
  'deleting from closed and open buckets',
  `${RULE}
   TS.MADD a 1 1 a 2 2 a 11 4 a 21 8 a 22 16 a 31 32 a 41 64
   ${lines(['2 21', '41 +', '25 35', '- +'], (range) => `TS.DEL a ${range}\nTS.RANGE b - +\nTS.REVRANGE b - + LATEST`)}
   TS.ALTER a RETENTION 15
   TS.MADD a 11 1 a 30 1
   TS.DEL a 17 18
   TS.DEL a 20 25`,
)

compat('rules as their keys come and go', async (t) => {
  await t.run(`${RULE}
    TS.CREATE c
    ${lines(['a a', 'b c', 'c a', 'c b', 'a none'], (pair) => `TS.CREATERULE ${pair} AGGREGATION sum 10`)}
    TS.CREATERULE a c AGGREGATION sum 10 -1
    TS.DELETERULE a c
    TS.ADD a 1 1
    RENAME a a2
    RENAME b b2
    COPY a2 copy
    TS.MADD a2 11 1 copy 21 5
    ${lines(['a2', 'b2', 'copy'], (key) => `${INFO} ${key}`)}`)
  const other = (await t.session()).redis
  await t.see('RESTORE', other.restore('b2', 0, await other.dumpBuffer('b2'), 'REPLACE'))
  await t.run(`${INFO} a2
    ${INFO} b2
    TS.CREATERULE a2 b2 AGGREGATION max 5
    PEXPIREAT b2 1
    TS.CREATE b2
    ${INFO} a2
    TS.CREATERULE a2 b2 AGGREGATION max 5
    TS.DELETERULE a2 b2
    ${INFO} b2`)
})

compat('keyspace events and WATCH', async (t) => {
  const events = await t.keyspaceEvents()
  await t.run(`${RULE}
    TS.ADD a 1 1
    TS.MADD a 11 1 none 1 1
    TS.ADD a 2 1
    TS.ADD a x 1
    TS.INCRBY a 1 TIMESTAMP 21
    TS.DECRBY a 1 TIMESTAMP 21
    TS.DEL a 1 1
    TS.ALTER a`)
  const commands = ['ADD a 22 1', 'ADD a 31 1', 'ADD a 3 1', 'GET b', 'INFO b x', 'CREATE b', 'DELETERULE a b']
  await t.run(lines(commands, (command) => `WATCH b\n~ignoringMemoryUsage TS.${command}\nMULTI\nEXEC`))
  await events.pushes()
})

compat(
  'parameters and the compaction policy',
  `${lines(
    [
      'compaction-policy max:60s:1500m;STD.P:10m:0:3m',
      'compaction-policy max:0s:1s',
      'duplicate-policy MIN',
      'duplicate-policy x',
      'encoding UNCOMPRESSED',
      'chunk-size-bytes 50',
      'chunk-size-bytes 64',
      'retention-policy 900',
      'ignore-max-time-diff 4',
      'ignore-max-val-diff 0.12345678',
      'ignore-max-val-diff -1',
      'num-threads 2',
    ],
    (setting) => `CONFIG SET ts-${setting}\nCONFIG GET ts-${setting.split(' ')[0]}`,
  )}
   TS.CREATE plain
   TS.ADD a 1 1 LABELS x 1
   TS.ADD a 14 2
   ~unordered KEYS *
   ${lines(['plain', 'a', 'a_MAX_60000', 'a_STD.P_10_3'], (key) => `${INFO} ${key}`)}
   CONFIG SET ts-compaction-policy "" ts-duplicate-policy block ts-encoding compressed ts-chunk-size-bytes 4096
   CONFIG SET ts-retention-policy 0 ts-ignore-max-time-diff 0 ts-ignore-max-val-diff 0`,
)

compat(
  'permissions for keys that a command does not declare',
  `${RULE}
   TS.CREATE a2
   ~unordered ACL CAT timeseries
   ACL SETUSER narrow on nopass ~a* +@timeseries +multi +exec
   AUTH narrow x
   TS.QUERYINDEX x=1
   TS.MGET FILTER x=1
   TS.MRANGE - + FILTER x=1
   TS.CREATERULE a2 b AGGREGATION sum 1
   ${INFO} a
   TS.MADD a 1 1 a 11 1
   TS.DELETERULE a b
   AUTH default x
   ${INFO} b`,
)

compat(
  'in a script',
  `${SENSORS}
   EVAL "return {redis.call('TS.GET','t1'), redis.call('TS.MGET','FILTER','kind=damp'), redis.pcall('TS.GET','x')}" 0
   EVAL "redis.setresp(3) return redis.call('TS.GET','t1')" 0`,
)
