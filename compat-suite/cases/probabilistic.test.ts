import { compatOf, type Scenario } from '../harness'

const compat = compatOf('bloom')

/** Calls a command with `count` numbered items, and gives the sum of its replies. */
const each = (command: string, key: string, count: number, prefix = 'item') =>
  `EVAL "local sum = 0 for i = 1, ${count} do sum = sum + redis.call('${command}', KEYS[1], '${prefix}' .. i) end return sum" 1 ${key}`

const observe = (key: string, from: number, to: number) =>
  `EVAL "for i = ${from}, ${to} do redis.call('tdigest.add', KEYS[1], i * 61.80339887 % 100) end" 1 ${key}`

compat(
  'BF.RESERVE',
  `SET s x
   BF.RESERVE b 0.01
   BF.RESERVE b x x
   BF.RESERVE b 0 x
   BF.RESERVE b 0.1 x
   BF.RESERVE b 0.1 0
   BF.RESERVE s 0.1 10
   BF.RESERVE b 0.1 10 EXPANSION
   BF.RESERVE b 0.1 10 EXPANSION x
   BF.RESERVE b 0.1 10 EXPANSION -1
   BF.RESERVE b 0.1 10 EXPANSION 2 NONSCALING
   BF.RESERVE b 5e-324 1
   BF.RESERVE b 0.9 10 EXPANSION 7
   BF.RESERVE b 0.1 10
   BF.DEBUG b
   BF.INFO b
   BF.INFO b size
   BF.INFO b x
   BF.INFO none
   BF.INFO s
   BF.RESERVE fixed 0.01 2 NONSCALING
   BF.INFO fixed EXPANSION
   BF.MADD fixed a b c d
   BF.ADD fixed e`,
)

compat(
  'a Bloom filter grows, and has the false positives of Redis',
  `BF.ADD b a
   BF.ADD b a
   BF.EXISTS b a
   BF.MEXISTS b a z
   BF.EXISTS none a
   BF.CARD none
   BF.RESERVE small 0.2 20
   ${each('bf.add', 'small', 500)}
   ${each('bf.exists', 'small', 2000, 'other')}
   BF.CARD small
   BF.INFO small
   BF.DEBUG small
   MEMORY USAGE small
   SET s x
   BF.EXISTS s a
   BF.ADD s a
   BF.CARD s`,
)

compat(
  'BF.INSERT',
  `BF.INSERT b ITEMS
   BF.INSERT b NOCREATE ITEMS a
   BF.INSERT b junk ITEMS a
   BF.INSERT b CAPACITY 0 ITEMS a
   BF.INSERT b ERROR 1 ITEMS a
   BF.INSERT b EXPANSION -1 ITEMS a
   BF.INSERT b NOCREATE ERROR
   BF.INSERT b CAPACITY 2 ERROR 0.001 EXPANSION 3 ITEMS a b c a
   BF.INSERT b NOCREATE CAPACITY 50 ITEMS d
   BF.DEBUG b
   BF.INSERT fixed CAPACITY 1 NONSCALING ITEMS a b c`,
)

compat(
  'CF.RESERVE',
  `CF.RESERVE c 10 x
   CF.RESERVE c x
   CF.RESERVE c 3
   CF.RESERVE c 10 BUCKETSIZE 0
   CF.RESERVE c 10 MAXITERATIONS 0
   CF.RESERVE c 10 EXPANSION -1
   CF.RESERVE c 1 EXPANSION x BUCKETSIZE x
   CF.RESERVE c 100 EXPANSION 3 BUCKETSIZE 3 MAXITERATIONS 7
   CF.RESERVE c 10
   CF.INFO c
   CF.INFO none
   CF.RESERVE fixed 4 EXPANSION 0
   CF.INSERT fixed ITEMS a b c d e f g
   CF.INSERTNX fixed ITEMS a d
   CF.ADD fixed x`,
)

compat(
  'a cuckoo filter grows, deletes and compacts',
  `CF.ADD c a
   CF.ADD c a
   CF.ADDNX c a
   CF.COUNT c a
   CF.DEL c a
   CF.DEL c z
   CF.DEL none a
   CF.EXISTS c a
   CF.MEXISTS c a z
   CF.INSERT new NOCREATE ITEMS a
   CF.INSERT new CAPACITY 3 ITEMS a
   CF.INSERT small CAPACITY 32 ITEMS a
   ${each('cf.add', 'small', 300)}
   ${each('cf.exists', 'small', 2000, 'other')}
   CF.DEBUG small
   ${each('cf.del', 'small', 250)}
   CF.INFO small
   CF.COMPACT small
   CF.COMPACT none
   CF.DEBUG small
   CF.SCANDUMP small 1
   MEMORY USAGE small`,
)

async function transfer(t: Scenario, family: string) {
  for (let cursor = 0; ;) {
    await t.send(`${family}.SCANDUMP from ${cursor}`)
    const [next, chunk] = (await t.redis.callBuffer(`${family}.SCANDUMP`, 'from', cursor)) as [number, Buffer]
    await t.main.quietly('PING')
    if (next === 0) return
    await t.send([`${family}.LOADCHUNK`, 'to', next, chunk], undefined, `${family}.LOADCHUNK to ${next}`)
    cursor = next
  }
}

for (const [family, settings] of [
  ['BF', '0.01 10'],
  ['CF', '16 EXPANSION 2'],
]) {
  compat(`${family}.SCANDUMP and ${family}.LOADCHUNK`, async (t) => {
    await t.run(`${family}.RESERVE from ${settings}\n${family}.SCANDUMP from 0\n${each(`${family}.add`, 'from', 50)}`)
    await transfer(t, family)
    await t.run(`${family}.DEBUG to
      ${each(`${family}.exists`, 'to', 50)}
      ${family}.SCANDUMP from x
      ${family}.SCANDUMP none 0
      ${family}.LOADCHUNK none x x
      ${family}.LOADCHUNK none 1 x
      ${family}.LOADCHUNK none 1 ${'x'.repeat(38)}
      ${family}.LOADCHUNK none 2 x
      ${family}.LOADCHUNK to 0 x
      ${family}.LOADCHUNK to 1 x
      ${family}.LOADCHUNK to 18 xx
      ${family}.LOADCHUNK to 9999 x`)
  })
}

compat(
  'count-min sketches',
  `CMS.INITBYDIM m x x
   CMS.INITBYDIM m 1 0
   CMS.INITBYDIM m 1000000000 1000000000
   CMS.INITBYDIM m 8589934592 8589934592
   CMS.INITBYDIM m 5 2
   CMS.INITBYDIM m 5 2
   CMS.INITBYPROB p x x
   CMS.INITBYPROB p 0.1 1
   CMS.INITBYPROB p 0.9 0.9999999999999999
   CMS.INITBYPROB p 0.001 0.01
   CMS.INFO p
   CMS.INCRBY m a 1 b 2 c 7 d 20
   CMS.INCRBY m a 1 b x
   CMS.INCRBY m a -1
   CMS.INCRBY none a 1
   CMS.QUERY m a b c d e
   CMS.INCRBY m a 4294967295 b 1
   CMS.INFO m
   MEMORY USAGE m`,
)

compat(
  'CMS.MERGE',
  `CMS.INITBYDIM a 50 2
   CMS.INITBYDIM b 50 2
   CMS.INITBYDIM other 5 2
   CMS.INCRBY a x 3
   CMS.INCRBY b x 1 y 2
   CMS.MERGE none 1 a
   CMS.MERGE a x b
   CMS.MERGE a 0 b
   CMS.MERGE a 2 b
   CMS.MERGE a 1 other
   CMS.MERGE a 1 b WEIGHTS
   CMS.MERGE a 1 b WEIGHTS x
   CMS.MERGE a 2 a b WEIGHTS 1 -1
   CMS.MERGE a 2 a b WEIGHTS 2 5
   CMS.QUERY a x y
   CMS.MERGE a 1 b
   CMS.INFO a`,
)

compat(
  'top-k',
  `TOPK.RESERVE t 1 2
   TOPK.RESERVE t 0
   TOPK.RESERVE t 1 0 0 0
   TOPK.RESERVE t 1 1 0 0
   TOPK.RESERVE t 1 1 1 0
   TOPK.RESERVE t 3 2000000000 200000000 1
   TOPK.RESERVE usual 3
   TOPK.RESERVE usual 3
   TOPK.INFO usual
   MEMORY USAGE usual
   TOPK.RESERVE t 3 10 2 1
   TOPK.ADD t a b a "" c d e e e
   TOPK.INCRBY t f 5 g 0 b 2
   TOPK.INCRBY t a 1 b 100001
   TOPK.LIST t
   TOPK.LIST t WITHCOUNT
   TOPK.LIST t x
   TOPK.QUERY t a e z
   TOPK.COUNT t a b e z
   TOPK.INCRBY t "cut\\x00here" 50
   TOPK.LIST t
   TOPK.ADD none a`,
)

const QUERIES = `TDIGEST.MIN d
   TDIGEST.MAX d
   TDIGEST.QUANTILE d 0 0.01 0.3 0.5 0.99 1
   TDIGEST.CDF d -1 2 2.5 50 inf
   TDIGEST.RANK d -1 2 3 50 101
   TDIGEST.REVRANK d -1 2 3 50 101
   TDIGEST.BYRANK d 0 1 4 900
   TDIGEST.BYREVRANK d 0 1 4 900
   TDIGEST.TRIMMED_MEAN d 0.1 0.6
   TDIGEST.INFO d`

compat(
  'a t-digest of no, one, a few and many observations',
  `TDIGEST.CREATE d
   ${QUERIES}
   TDIGEST.ADD d 2
   ${QUERIES}
   TDIGEST.ADD d 3 1 2 3 3 50
   ${QUERIES}
   TDIGEST.RESET d
   ${observe('d', 1, 5000)}
   ${QUERIES}
   MEMORY USAGE d`,
)

compat(
  'a t-digest of repeated values',
  `TDIGEST.CREATE d COMPRESSION 20
   EVAL "for i = 1, 2000 do redis.call('tdigest.add', KEYS[1], i * i % 23) end" 1 d
   ${QUERIES}
   TDIGEST.MERGE d 2 d d
   ${QUERIES}`,
)

compat(
  'the errors of t-digests',
  `TDIGEST.CREATE d x 1
   TDIGEST.CREATE d COMPRESSION x
   TDIGEST.CREATE d COMPRESSION 0
   TDIGEST.CREATE d COMPRESSION 9223372036854775807
   TDIGEST.CREATE d
   TDIGEST.CREATE d
   TDIGEST.ADD none 1
   TDIGEST.ADD d 1 x
   TDIGEST.ADD d 1 inf
   TDIGEST.QUANTILE d x
   TDIGEST.QUANTILE d 2
   TDIGEST.CDF d x
   TDIGEST.RANK d x
   TDIGEST.BYRANK d x
   TDIGEST.BYRANK d -1
   TDIGEST.TRIMMED_MEAN d x x
   TDIGEST.TRIMMED_MEAN d 2 x
   TDIGEST.TRIMMED_MEAN d 0 2
   TDIGEST.TRIMMED_MEAN d 0.5 0.5
   TDIGEST.MERGE o x d
   TDIGEST.MERGE o 0 d
   TDIGEST.MERGE o 2 d
   TDIGEST.MERGE o 1 o
   TDIGEST.MERGE o 1 d x
   TDIGEST.MERGE o 1 d COMPRESSION
   TDIGEST.INFO d`,
)

compat(
  'TDIGEST.MERGE',
  `TDIGEST.CREATE a COMPRESSION 20
   TDIGEST.CREATE b COMPRESSION 50
   TDIGEST.CREATE c
   ${observe('a', 1, 300)}
   ${observe('b', 301, 900)}
   ${observe('c', 901, 950)}
   TDIGEST.MERGE d 2 a b
   ${QUERIES}
   EXPIRE d 100
   TDIGEST.MERGE d 1 c
   TTL d
   ${QUERIES}
   TDIGEST.MERGE d 1 a OVERRIDE
   TDIGEST.INFO d
   TDIGEST.MERGE d 1 b COMPRESSION 5 OVERRIDE
   ${QUERIES}`,
)

compat("the module's parameters", async (t) => {
  await t.run(`~unorderedPairs CONFIG GET bf-* cf-*
    CONFIG SET bf-error-rate x
    CONFIG SET bf-error-rate 1
    CONFIG SET bf-initial-size 0
    CONFIG SET cf-initial-size 3
    CONFIG SET cf-bucket-size 256
    CONFIG SET bf-error-rate 0.5
    CONFIG GET bf-error-rate
    CONFIG SET bf-error-rate 0.0200 bf-initial-size 7 bf-expansion-factor 0
    CONFIG GET bf-error-rate
    BF.ADD b a
    BF.DEBUG b
    BF.RESERVE other 0.1 10 EXPANSION 2
    CONFIG SET cf-initial-size 4 cf-max-iterations 3 cf-expansion-factor 3 cf-max-expansions 2
    CONFIG SET cf-bucket-size 3
    CF.INSERT c ITEMS a b c d e f g h
    CF.ADD c i
    CF.DEBUG c
    CONFIG SET bf-error-rate 0.01 bf-initial-size 100 bf-expansion-factor 2
    CONFIG SET cf-initial-size 1024 cf-max-iterations 20 cf-expansion-factor 1 cf-max-expansions 32`)
})

compat('the ACL categories of probabilistic commands', async (t) => {
  for (const category of ['bloom', 'cuckoo', 'cms', 'topk', 'tdigest']) await t.send(`~unordered ACL CAT ${category}`)
})

compat('probabilistic keys publish no events of their own, and are not copied', async (t) => {
  const events = await t.keyspaceEvents()
  await t.run('BF.ADD b a\nCF.ADD c a\nCMS.INITBYDIM m 5 2\nTOPK.RESERVE t 3\nTDIGEST.CREATE d\nTDIGEST.MERGE d 1 d')
  for (const key of 'bcmtd') await t.run(`TYPE ${key}\nOBJECT ENCODING ${key}\nCOPY ${key} copy`)
  await events.pushes()
})

compat('a write that changes nothing still trips WATCH', async (t) => {
  const other = await t.session()
  await t.send('BF.ADD k a')
  for (const line of ['BF.ADD k a', 'CF.ADD k a', 'BF.RESERVE k 0.1 1', 'BF.RESERVE k x 1', 'BF.EXISTS k a']) {
    await t.send('WATCH k')
    await other.send(line)
    await t.run('MULTI\nEXEC')
  }
})
