import { compat, type Scenario, splitLines } from '../harness'
import { payloadAt } from '../harness/samples'

async function fill(t: Scenario, count: number, fields = (i: number) => ['f', `v${i}`]) {
  await Promise.all(Array.from({ length: count }, (_, i) => t.redis.xadd('s', `${i + 1}-1`, ...fields(i))))
}

compat(
  'ids, trimming options and their errors',
  `XADD s NOMKSTREAM MAXLEN 1
   XADD s MAXLEN 1 MINID 1 * a b
   XADD s MAXLEN -1 * a b
   XADD s MAXLEN 1 LIMIT 1 * a b
   XADD s LIMIT 1 * a b
   XADD s LIMIT 0 * a b
   XADD s MAXLEN ~ 1 LIMIT -1 * a b
   XADD s MAXLEN ~ 1 LIMIT x * a b
   XADD s 0-0 a b
   XADD s 0-* a b
   XADD s 0-* a b c
   XADD s " 1-+2" a b
   XADD s 1-1 a b
   XADD s 0-* a b
   XADD s 02-003 a b
   XADD s -0 a b
   XADD s "3- -1" a b
   XADD s 18446744073709551615-18446744073709551615 a b
   XADD s * a b
   XTRIM s LIMIT 0
   XTRIM s LIMIT 1
   XTRIM s MAXLEN ~
   XTRIM s NOMKSTREAM MAXLEN 1
   XRANGE s (- +
   XRANGE s (18446744073709551615-18446744073709551615 +
   XRANGE s - (0-0
   XRANGE s - + COUNT 0
   XRANGE no - + COUNT 0
   XSETID s 1
   XSETID no 1
   XSETID s 1 ENTRIESADDED -1
   XSETID s 1 ENTRIESADDED 1
   XSETID s 1 MAXDELETEDID 2`,
)

compat(
  'reading and group options, and their errors',
  `XADD t 5-1 a b
   XADD t 6-1 a b
   XADD t 7-1 a b
   XDEL t 6-1
   XSETID t 5
   XREAD STREAMS a b c
   XREADGROUP GROUP a b STREAMS a b c
   XREAD GROUP a b STREAMS a b
   XREAD NOACK STREAMS a b
   XREAD STREAMS t >
   XREAD BLOCK x STREAMS t 1
   XREAD BLOCK -1 STREAMS t 1
   XREAD BLOCK 9223372036854775807 STREAMS t 1
   XREAD COUNT 1 COUNT 1
   XREADGROUP COUNT 1 COUNT 1 STREAMS t >
   XREADGROUP GROUP g c STREAMS t >
   XGROUP CREATE no g 0
   XGROUP CREATE t g 0 ENTRIESREAD -2
   XGROUP CREATE t g 0 foo
   XGROUP CREATE t g 0 MKSTREAM MKSTREAM MKSTREAM MKSTREAM
   XGROUP CREATE t g 0
   XGROUP CREATE t g 0
   XGROUP SETID t h 0
   XGROUP SETID t g 0 ENTRIESREAD 1 ENTRIESREAD 1
   XGROUP SETID t g 0 ENTRIESREAD 100
   XINFO GROUPS t
   XGROUP SETID t g -
   XREADGROUP GROUP g c STREAMS t $
   XREADGROUP GROUP g c STREAMS t +
   XREADGROUP GROUP g c STREAMS t >
   XPENDING t h
   XPENDING t g - +
   XPENDING t g IDLE 1 - +
   ~approximate(2000) XPENDING t g - + 1 c d
   XPENDING t g - + 1 c d e f
   XPENDING t g
   XCLAIM t h c 0 1
   XCLAIM t g c x 1
   XCLAIM t g c 0 1 foo
   XCLAIM t g c 0 1 IDLE x
   XCLAIM t g c 0 1 TIME x
   XCLAIM t g c 0 1 RETRYCOUNT x
   XAUTOCLAIM t g c x 0
   XAUTOCLAIM t g c 0 0 COUNT 0
   XAUTOCLAIM t g c 0 0 COUNT 576460752303423487
   XAUTOCLAIM t g c 0 0 COUNT 576460752303423488
   XINFO CONSUMERS t h
   XINFO STREAM t x
   XINFO STREAM t FULL x
   XINFO STREAM t FULL COUNT
   XINFO STREAM t
   ~approximate(2000) XINFO CONSUMERS t g
   ~ignoringStreamTimes XINFO STREAM t FULL`,
)

compat(
  'ids that the stream chooses, and ids beyond 2^53',
  `~shape XADD now * f v
   XADD s 9007199254740991-9007199254740991 f v
   XADD s 9007199254740991-* f v
   XADD s * f v
   XADD s 9007199254740991-18446744073709551615 f v
   XADD s 9007199254740991-* f v
   XADD s * f v
   XRANGE s (9007199254740991-9007199254740992 (9007199254740992-0
   XREVRANGE s + - COUNT 2
   XADD s 18446744073709551616 f v
   XADD none NOMKSTREAM * f v
   XLEN s
   XREAD STREAMS s none + +`,
)

compat(
  'an id can be used again after XDEL and XTRIM',
  `XADD s 1 f v
   XADD s 2 f v
   XTRIM s MAXLEN 0
   XSETID s 0
   XADD s 1 g w
   XRANGE s - +
   XINFO STREAM s`,
)

compat('approximate trimming removes whole nodes', async (t) => {
  await fill(t, 1000)
  await t.run(`XINFO STREAM s
    XTRIM s MAXLEN ~ 901
    XTRIM s MAXLEN ~ 850
    XTRIM s MAXLEN ~ 0 LIMIT 199
    XTRIM s MINID ~ 450
    XTRIM s MINID 450
    XADD s MAXLEN ~ 10 LIMIT 0 2000 f v
    XINFO STREAM s`)
})

compat('nodes end at their size in bytes', async (t) => {
  await fill(t, 600, (i) => [i % 7 ? 'f' : 'other', 'x'.repeat(i % 150), 'n', String((-5) ** (i % 23))])
  for (let length = 550; length > 0; length -= 50) await t.send(`XTRIM s MAXLEN ~ ${length}`)
})

compat('pending entries, claims and their events', async (t) => {
  await fill(t, 6)
  const events = await t.keyspaceEvents()
  await t.run(`XGROUP CREATE s g 0
    XREADGROUP GROUP g ann COUNT 4 STREAMS s >
    XREADGROUP GROUP g bob NOACK COUNT 1 STREAMS s >
    XACK s g 1-1 1-1 9
    XDEL s 2-1
    XREADGROUP GROUP g ann STREAMS s 0
    XCLAIM s g bob 100000 3-1
    XCLAIM s g bob 0 3-1 6-1 FORCE IDLE 500000 RETRYCOUNT 7
    ~approximate(2000) XPENDING s g IDLE 400000 - + 10
    XAUTOCLAIM s g cy 400000 - COUNT 2
    XAUTOCLAIM s g cy 0 (3-1 JUSTID
    XPENDING s g
    XINFO GROUPS s
    COPY s copy
    XGROUP CREATECONSUMER s g dee
    XGROUP DELCONSUMER s g cy
    XPENDING s g
    XPENDING copy g
    XGROUP DESTROY s g
    XGROUP DESTROY s g`)
  await events.pushes()
})

compat('XAUTOCLAIM looks its key up before it reads its options', async (t) => {
  const events = await t.keyspaceEvents()
  await t.run(`
    XAUTOCLAIM none g ann x 0
    SET text v
    XAUTOCLAIM text g ann x 0
    XAUTOCLAIM text g ann 0 0`)
  await events.pushes()
})

compat('DUMP and RESTORE keep nodes, gaps, groups and pending entries', async (t) => {
  await fill(t, 250)
  await t.run(`XADD s 18446744073709551615-0 other 1 fields 2
    XDEL s 2-1 150-1
    XGROUP CREATE s g 0
    XGROUP CREATE s idle $
    XREADGROUP GROUP g ann COUNT 2 STREAMS s >
    XCLAIM s g bob 0 3-1 RETRYCOUNT 9`)
  await t.send(['RESTORE', 'copy', 0, await payloadAt(t, 's')], undefined, 'RESTORE copy')
  await t.run(`XINFO STREAM copy
    XINFO GROUPS copy
    ~approximate(5000) XPENDING copy g - + 10
    XTRIM copy MAXLEN ~ 100`)
})

compat('only a change to the entries trips WATCH', async (t) => {
  await fill(t, 3)
  for (const line of [
    'XGROUP CREATE s g 0',
    'XREADGROUP GROUP g ann STREAMS s >',
    'XCLAIM s g bob 0 1-1',
    'XAUTOCLAIM s g bob 0 0',
    'XACK s g 1-1',
    'XGROUP SETID s g 0',
    'XGROUP DELCONSUMER s g bob',
    'XGROUP DESTROY s g',
    'XSETID s 9',
    'XDEL s 1-1',
    'XTRIM s MAXLEN 0',
    'XGROUP CREATE new g 0 MKSTREAM',
  ]) {
    await t.run(`
      WATCH s new
      ${line}
      MULTI
      EXEC`)
  }
})

compat('XREAD waits for entries after those that it saw', async (t) => {
  await t.send('XADD s 1 f old')
  const replies = []
  for (const line of splitLines(`
    XREAD BLOCK 0 STREAMS s $
    XREAD COUNT 1 BLOCK 0 STREAMS none s $ 2`)) {
    replies.push((await (await t.session()).block(line)).reply)
  }
  await t.run(`DEL s
    MULTI
    XADD s 2 f a
    XADD s 3 f b
    XADD s 4 f c
    XREAD BLOCK 0 STREAMS s $
    EXEC
    XREAD BLOCK 1 STREAMS s $`)
  await Promise.all(replies)
})

compat('XREAD with + waits for the first entry of a stream', async (t) => {
  // A version that lacks `+` refuses it, and would never block.
  if (String(await t.send('XREAD STREAMS s +')).includes('ERR')) return
  const { reply } = await (await t.session()).block('XREAD BLOCK 0 STREAMS s +')
  await t.send('XADD s 1 f v')
  await reply
})

compat('blocked consumers get one entry each, oldest first', async (t) => {
  await t.send('XGROUP CREATE s g $ MKSTREAM')
  const ann = await (await t.session()).block('XREADGROUP GROUP g ann BLOCK 0 STREAMS s >')
  const bob = await (await t.session()).block('XREADGROUP GROUP g bob BLOCK 0 STREAMS s >')
  await t.run(`
    XADD s 1 f a
    XADD s 2 f b
    XPENDING s g`)
  await Promise.all([ann.reply, bob.reply])
})

for (const line of splitLines(`
  DEL s
  SET s text
  XGROUP DESTROY s g
  FLUSHALL
  RENAME s t`)) {
  compat(`${line} ends a consumer's wait`, async (t) => {
    await t.send('XGROUP CREATE s g $ MKSTREAM')
    const { reply } = await (await t.session()).block('XREADGROUP GROUP g ann BLOCK 0 STREAMS s >')
    await t.send(line)
    // Before Redis 7 the wait outlives the key, and ends with the next stream of that name.
    await t.run(`DEL s
      XGROUP CREATE s g $ MKSTREAM
      XADD s 1 f v`)
    await reply
  })
}
