import { Random } from '../../lib/structures/random'
import { after, compat, rewrite, type Scenario, splitLines } from '../harness'

/** A case that ends at once on a server without the type. */
function withVectorSets(name: string, scenario: string | ((t: Scenario) => Promise<unknown>)) {
  compat(name, async (t) => {
    if ((await t.main.quietly('VCARD nosuch')) !== 0) return
    await (typeof scenario === 'string' ? t.run(scenario) : scenario(t))
  })
}

/** Redis draws levels at random, and numbers its sets from the start of the process. */
const withoutLevelAndUid = after((reply) => JSON.stringify(reply).replace(/(max-level|vset-uid)",":\d+/g, '$1'))

/** Only the lowest layer has every element. It comes last. */
const lowestLayer = after((layers) =>
  rewrite(
    (layers as unknown[]).at(-1),
    (leaf) => leaf,
    (list) => list.toSorted(),
  ),
)

const FRUIT = `
  VADD k VALUES 3 1 2 3 apple SETATTR '{"price":3}'
  VADD k VALUES 3 3 2 -1 pear
  VADD k VALUES 3 3 2 5 plum SETATTR '{"price":8}'
  VADD k VALUES 3 -1 -2.5 -3 fig`

compat(
  'which servers have vector sets',
  `VADD k VALUES 1 1 a
   TYPE k`,
)

withVectorSets('VADD adds and replaces', async (t) => {
  await t.run(`${FRUIT}
    VADD k VALUES 3 0 1 0 apple
    VEMB k apple
    VGETATTR k apple
    VADD k FP32 abc?def@ghi> apple SETATTR ""
    VGETATTR k apple
    vadd k values 3 1 1 1 lime cas q8 ef 10 m 16
    VADD k VALUES 3 1 1 2 "" SETATTR ""
    VGETATTR k ""
    VCARD k
    VDIM k
    VISMEMBER k lime
    VISMEMBER k lemon
    OBJECT ENCODING k
    SCAN 0 TYPE vectorset
    COPY k other`)
  await t.send('VINFO k', withoutLevelAndUid)
})

withVectorSets(
  'VADD refuses',
  `VADD k VALUES 1
   VADD k VALUES 2 1 2
   VADD k VALUES 3 1 2
   VADD k VALUES 0 a
   VADD k VALUES 1 nan a
   VADD k VALUES 1 1e400 a
   VADD k FP32 abc a
   VADD k FP32 "" a
   VADD k ELE a b
   VADD k REDUCE 0 VALUES 1 1 a
   VADD k REDUCE 2 VALUES
   VADD k VALUES 1 1 a EF
   VADD k VALUES 1 1 a EF 1000001
   VADD k VALUES 1 1 a M 3
   VADD k VALUES 1 1 a M 4097
   VADD k VALUES 1 1 a REDUCE 1
   EXISTS k
   VADD k VALUES 2 1 1 a
   VADD k VALUES 1 1 b M 5 BIN
   VADD k VALUES 1 1 b M 5
   VADD k VALUES 1 1 b
   VADD k REDUCE 2 VALUES 3 1 1 1 b`,
)

withVectorSets('vector commands on no key, the wrong type and the wrong number of arguments', async (t) => {
  await t.send('SET text x')
  const lines = splitLines(`
    VCARD %
    VDIM %
    VINFO %
    VEMB % a
    VLINKS % a
    VISMEMBER % a
    VGETATTR % a
    VSETATTR % a {}
    VREM % a
    VRANDMEMBER %
    VRANDMEMBER % 0
    VRANDMEMBER % 2
    VSIM % ELE a
    VADD % VALUES 1 1 a`)
  for (const line of lines) {
    for (const key of ['nosuch', 'text']) await t.send(line.replace('%', key))
    await t.send(line.split(' ')[0])
    await t.send(`${line.replace('%', 'text')} x y`)
  }
})

withVectorSets('quantization and scores, to the last bit', async (t) => {
  const random = new Random(1)
  // From 16 dimensions on, the last bits of Redis 8.6's scores depend on its processor.
  for (const dimensions of [1, 3, 8, 15]) {
    const vector = () =>
      `VALUES ${dimensions} ${Array.from({ length: dimensions }, () => (random.below(199) - 90) / 10).join(' ')}`
    for (const kind of ['NOQUANT', 'Q8', 'BIN']) {
      await t.run(`
        VADD k ${vector()} a ${kind}
        VADD k ${vector()} b ${kind}
        VEMB k a
        VEMB k a RAW
        VSIM k ELE a WITHSCORES TRUTH
        VSIM k ${vector()} WITHSCORES TRUTH
        DEL k`)
    }
  }
})

withVectorSets('long vectors', async (t) => {
  const blob = (length: number, step: number) =>
    Buffer.from(Float32Array.from({ length }, (_, i) => ((i * step) % 7) - 3).buffer)
  for (const kind of ['NOQUANT', 'Q8', 'BIN']) {
    await t.main.quietly(['VADD', kind, 'FP32', blob(70, 0.3), 'a', kind])
    await t.main.quietly(['VADD', kind, 'FP32', blob(70, 0.37), 'b', kind])
    await t.run(`
      VEMB ${kind} a RAW
      ~approximate(0.000001) VSIM ${kind} ELE a WITHSCORES`)
  }
  await t.send(['VADD', 'huge', 'FP32', blob(65_537, 1), 'a'], undefined, 'VADD with 65,537 dimensions')
})

withVectorSets(
  'vectors without a length, or beyond the range of floats',
  `VADD k VALUES 2 0 0 zero
   VADD k VALUES 2 inf 1 infinite
   VADD k VALUES 2 1e30 1 large
   VADD k VALUES 2 1e-30 1e-31 small
   VEMB k zero RAW
   VEMB k infinite RAW
   VEMB k large
   VEMB k small
   VSIM k VALUES 2 1 1 WITHSCORES TRUTH
   VADD f VALUES 2 -0 0x10 a NOQUANT
   VEMB f a
   VSIM f VALUES 2 inf 1 WITHSCORES`,
)

withVectorSets('REDUCE', async (t) => {
  await t.run(`
    VADD k REDUCE 3 VALUES 7 1 2 3 4 5 6 7 a NOQUANT
    VADD k REDUCE 3 VALUES 7 0.1 -2 3 0 9 6 1 b NOQUANT
    VEMB k b
    VDIM k
    VSIM k VALUES 7 1 1 1 0 0 0 2 WITHSCORES
    VSIM k VALUES 3 1 1 1 WITHSCORES
    VSIM k VALUES 2 1 1
    VADD k VALUES 3 1 1 1 c NOQUANT
    VADD k REDUCE 2 VALUES 3 1 1 1 c NOQUANT
    VADD k REDUCE 3 VALUES 4 1 1 1 1 c NOQUANT
    VADD wider REDUCE 3 VALUES 2 1 2 a`)
  await t.send('VINFO k', withoutLevelAndUid)
})

withVectorSets(
  'VSIM',
  `${FRUIT}
   VSIM k ELE apple
   VSIM k ELE apple WITHSCORES COUNT 2 EF 1 NOTHREAD
   VSIM k FP32 abc?def@ghi> WITHSCORES
   VSIM k ELE apple WITHATTRIBS
   VSIM k ELE apple WITHATTRIBS WITHSCORES
   VSIM k ELE apple EPSILON 0.4
   VSIM k ELE apple FILTER ".price > 5" FILTER-EF 100
   VSIM k ELE apple FILTER 0 FILTER 1
   VSIM k ELE nosuch
   VSIM k VALUES 2 1 1 nonsense
   VSIM k VALUES 3 1 1
   VSIM k ELE apple COUNT
   VSIM k ELE apple COUNT 0
   VSIM k ELE apple EF 0
   VSIM k ELE apple EF 1000001
   VSIM k ELE apple EPSILON 0
   VSIM k ELE apple FILTER-EF 0
   EVAL "return redis.call('VSIM', KEYS[1], 'ELE', 'fig', 'WITHSCORES')" 1 k`,
)

withVectorSets('VSIM gives ten of many', async (t) => {
  for (let i = 0; i < 60; i++)
    await t.main.quietly(`VADD k VALUES 2 ${(i * 37) % 60} 20 e${i} NOQUANT SETATTR '{"i":${i}}'`)
  await t.run(`
    VSIM k VALUES 2 10.3 20
    VSIM k VALUES 2 10.3 20 COUNT 3 FILTER ".i % 7 == 0"`)
})

withVectorSets('a low FILTER-EF ends the search before a distant match', async (t) => {
  for (let i = 0; i < 60; i++) await t.main.quietly(`VADD k VALUES 2 ${i} 20 e${i} NOQUANT SETATTR '{"i":${i}}'`)
  await t.run(`
    VSIM k ELE e0 FILTER ".i == 59" FILTER-EF 1
    VSIM k ELE e0 FILTER ".i == 59" FILTER-EF 1 TRUTH
    VSIM k ELE e0 FILTER ".i == 59" FILTER-EF 500
    VSIM k ELE e0 FILTER-EF 1 COUNT 3`)
})

withVectorSets('FILTER expressions', async (t) => {
  const attributes = '{"n":5,"s":"abc","t":true,"z":null,"list":[1,"x"],"o":{"b":1},"e":"","digit":"5","a-b":1}'
  await t.send(['VADD', 'k', 'VALUES', 1, 1, 'e', 'SETATTR', attributes])
  const expressions = String.raw`
    .n ; .e ; .z ; !.z ; .list ; .o ; !.o ; !.nosuch ; 1 or .nosuch ; .a-b ; .o.b ; . ; . == 1 ; .__proto__ ; .constructor
    .n-1 == 4 ; .n -1 == 4 ; .n - -1 == 6 ; -.n ; +1 ; 1.5e1 == 15 ; 1e-1 ; 1.2.3 ; 0x10
    true ; .t == 1 ; .z == null ; .z == 0 ; null 1 ; (null) == 0 ; 1 AND 1 ; 1and 1 ; not0 ; not not 1 ; not 1 == 2
    2 ** 3 ** 2 == 512 ; -2 ** 2 == 4 ; 2 + 3 * 4 == 14 ; -7.5 % 2 == -1.5 ; 0/0 ; 1 ** (0/0) == 1 ; 1 or 0 and 0 ; 3 == 3 > 0
    .n>4&&.n<6 ; .n<=4||.n>=5 ; .n != 5 ; 1 = 1 ; 1 ^ 2 ; 1 1 ; 1 1 + ; () ; (1 ; 1) ; "a
    .s == 'abc' ; "a\"b" == 'a"b' ; "b" > "a" ; .digit + 1 == 6 ; "5" == "5.0" ; .s == 0 ; " 5" == 5 ; "0x10" == 16
    "b" in .s ; "x" in .list ; "1" in .list ; .s in [1, 'abc'] ; .n in [5,] ; .n in [4 5] ; .n in [.n] ; not .n in [1] ; not (.n in [1])`
  for (const expression of splitLines(expressions).flatMap((line) => line.split(' ; ')))
    await t.send(['VSIM', 'k', 'ELE', 'e', 'FILTER', expression])
  for (const expression of ['', '1'.repeat(256), `${'('.repeat(3000)}1${')'.repeat(3000)}`])
    await t.send(['VSIM', 'k', 'ELE', 'e', 'FILTER', expression])
})

withVectorSets('FILTER reads attributes as far as it must', async (t) => {
  await t.send('VADD k VALUES 1 1 e')
  const texts = String.raw`
    {"a":1,"a":2} ; {"a":1, junk ; {"b":junk,"a":1} ; {"b":[1,{"c":"]"}],"a":1} ; {"b":1 "a":1} ; { "a" : +01 } ; [{"a":1}]
    {a:1} ; {"a":truex} ; {"a":"\1"} ; {"a":"\u0031"} ; {"\u0061":1} ; {"a":[[2], 1 ]} ; {"a":[1,]} ; {"b\"":2,"a":true}`
  for (const text of splitLines(texts).flatMap((line) => line.split(' ; '))) {
    await t.main.quietly(['VSETATTR', 'k', 'e', text])
    await t.send('VSIM k ELE e FILTER ".a == 1 or 1 in .a"', undefined, `VSIM with ${text}`)
  }
})

withVectorSets('attributes and removal', async (t) => {
  await t.run(`${FRUIT}
    VSETATTR k pear "not JSON"
    VGETATTR k pear
    VSETATTR k apple ""
    VGETATTR k apple
    VSETATTR k nosuch {}
    VREM k plum
    VREM k plum
    VSIM k ELE apple`)
  await t.send('VINFO k', withoutLevelAndUid)
  await t.run(`
    VREM k apple
    VREM k pear
    VREM k fig
    EXISTS k`)
})

withVectorSets('VLINKS and VRANDMEMBER', async (t) => {
  await t.run(`${FRUIT}
    VLINKS k nosuch
    VLINKS k apple nonsense
    ~shape VRANDMEMBER k
    ~shape VRANDMEMBER k 2
    ~shape VRANDMEMBER k -6
    ~unordered VRANDMEMBER k 9
    VRANDMEMBER k x`)
  await t.send('VLINKS k apple', lowestLayer)
  await t.send('VLINKS k apple WITHSCORES', lowestLayer)
})

withVectorSets(
  'VRANGE',
  `${FRUIT}
   VRANGE k - +
   VRANGE k [fig (plum
   VADD k VALUES 3 1 1 1 grape
   VREM k pear
   VRANGE k (fig [plum -1
   VRANGE k - + 2
   VRANGE k - + 0
   VRANGE k [p [a
   VRANGE nosuch - +
   VRANGE k x x x
   VRANGE k [ +
   VRANGE k - x
   VRANGE k + -
   VRANGE k - + 1 1`,
)

withVectorSets('writes to vector sets have no events, and trip WATCH even if they fail', async (t) => {
  const [events, watcher] = [await t.keyspaceEvents(), await t.session()]
  const lines = splitLines(`
    VREM k a
    VCARD k
    VADD k VALUES 1 1 a
    VADD k VALUES 1 2 a
    VADD k VALUES 2 1 1 a
    VADD k VALUES 1 x a
    VSETATTR k a {}
    VSETATTR k nosuch {}
    VSIM k ELE a
    VREM k a`)
  for (const line of lines) {
    await watcher.quietly('WATCH k')
    await t.send(line)
    await watcher.quietly('MULTI')
    await watcher.send('EXEC')
  }
  await events.pushes()
})

withVectorSets('a vector set survives DUMP and a reload', async (t) => {
  await t.run(`${FRUIT}
    VADD reduced REDUCE 2 VALUES 3 1 2 4 a BIN M 5`)
  await t.main.quietly(['RESTORE', 'copy', 0, (await t.redis.dumpBuffer('k'))!])
  await t.run(`
    DEBUG RELOAD
    VSIM copy ELE apple WITHSCORES
    VGETATTR copy plum
    VGETATTR copy pear
    VADD reduced REDUCE 2 VALUES 3 -1 2 0 b BIN M 5
    VSIM reduced ELE a WITHSCORES`)
  for (const key of ['copy', 'reduced']) await t.send(`VINFO ${key}`, withoutLevelAndUid)
})

withVectorSets('Redis spells vector commands in capitals', async (t) => {
  await t.run(`
    COMMAND LIST FILTERBY PATTERN vc*
    ACL SETUSER u on nopass ~* +vcard
    ACL DRYRUN u vdim k
    ACL DRYRUN u vcard k`)
  await t.see('statistics', (await t.redis.info('commandstats')).match(/cmdstat_vcard/i)![0])
})

withVectorSets('MEMORY USAGE of a vector set', async (t) => {
  for (let i = 0; i < 200; i++) await t.main.quietly(`VADD k VALUES 3 ${i} 1 ${i % 7} e${i}`)
  await t.send('~approximate(3000) MEMORY USAGE k')
})
