// What other versions add to streams, or do otherwise. A version that lacks a command or option answers with its error.
import { compat, type Scenario } from '../harness'
import { payloadAt } from '../harness/samples'

async function fill(t: Scenario, count: number) {
  await Promise.all(Array.from({ length: count }, (_, i) => t.redis.xadd('s', `${i + 1}-0`, 'f', 'v')))
}

compat('XDELEX and XACKDEL respect, keep or drop pending entries', async (t) => {
  await fill(t, 9)
  const events = await t.keyspaceEvents()
  await t.run(`SET text v
    XDELEX s IDS 1 9
    XDELEX s ACKED IDS 2 8 77
    XDELEX none IDS 2 1 x
    XDELEX none foo 2 1 x
    XDELEX text foo 2 1 x
    XDELEX s IDS 0 1
    XDELEX s IDS 2 1
    XDELEX s IDS 1 1 2
    XDELEX s IDS 2 1 x
    XDELEX s KEEPREF DELREF IDS 1 1
    XDELEX s IDS 1 77 IDS 2 78 79 ACKED
    XACKDEL s g IDS 2 1 x
    XGROUP CREATE s g 0
    XGROUP CREATE s h 0
    XDELEX s ACKED IDS 2 1 77
    XREADGROUP GROUP g ann COUNT 5 STREAMS s >
    XREADGROUP GROUP h ann COUNT 3 STREAMS s >
    XACKDEL s g ACKED IDS 4 1 4 7 77
    XACKDEL s h ACKED IDS 2 1 1
    XDELEX s KEEPREF IDS 1 2
    XACKDEL s g ACKED IDS 1 2
    XACKDEL s h ACKED IDS 1 2
    XDEL s 3
    XDELEX s DELREF IDS 1 3
    XACKDEL s g DELREF IDS 2 5 4
    XPENDING s g
    XPENDING s h
    XRANGE s - +`)
  await events.pushes()
})

compat('trimming with ACKED and DELREF goes entry by entry', async (t) => {
  await t.send('CONFIG SET stream-node-max-entries 3')
  await fill(t, 12)
  await t.run(`XGROUP CREATE s g 0
    XREADGROUP GROUP g ann COUNT 10 STREAMS s >
    XACK s g 2 3 4 5 6 7
    XTRIM s MAXLEN 0 ACKED DELREF
    XADD s ACKED ACKED 13 f v
    XTRIM s MAXLEN ~ 0 LIMIT 4 ACKED
    XTRIM s MINID ~ 6 ACKED
    XADD s ACKED MAXLEN 0 13 f v
    XRANGE s - +
    XTRIM s MAXLEN 6 KEEPREF
    XTRIM s MAXLEN ~ 4 DELREF
    XPENDING s g
    XINFO STREAM s`)
})

// The first id is ahead of the clock, so that those which follow it are known.
compat(
  'a producer’s message is added once',
  `XADD s 99999999999999-0 f v
   XADD s IDMP p i * f 1
   XADD s IDMP p i MAXLEN 0 * f 2
   XADD s IDMP q i * f 3
   XADD s IDMP p i 5 f v
   XADD s IDMP p i 5-* f v
   XADD s IDMP p i IDMPAUTO p * f v
   XADD s IDMP "" i * f v
   XADD s IDMP p "" * f v
   XADD s IDMPAUTO "" * f v
   XADD s IDMP p i *
   XADD none NOMKSTREAM IDMP p i * f v
   XADD s IDMPAUTO p * a b c d
   XADD s IDMPAUTO p * c d a b
   XADD s IDMPAUTO p * a d c b
   XADD s IDMPAUTO p * ab c
   XADD s IDMPAUTO p * a bc
   XDEL s 99999999999999-1
   XADD s IDMP p i * f 4
   XINFO STREAM s FULL COUNT 1
   XCFGSET s
   XCFGSET none IDMP-DURATION x
   XCFGSET s IDMP-DURATION
   XCFGSET s IDMP-DURATION 86401
   XCFGSET s IDMP-MAXSIZE 0
   XCFGSET s IDMP-MAXSIZE 1 IDMP-MAXSIZE 1
   XCFGSET s IDMP-DURATION 100 IDMP-MAXSIZE 100
   XADD s IDMP p i * f 5
   XCFGSET s IDMP-MAXSIZE 2
   XADD s IDMP p i * f 6
   XADD s IDMP p j * f 7
   XADD s IDMP p i * f 8
   XADD s IDMP p k * f 9
   XADD s IDMP p i * f 10
   XIDMPRECORD s r i 99999999999999-0
   XIDMPRECORD s r i 99999999999999-0
   XIDMPRECORD s r i 99999999999999-2
   XIDMPRECORD s r j 1
   XIDMPRECORD s "" j 1
   XIDMPRECORD s r "" 1
   XIDMPRECORD none r j 1
   XIDMPRECORD none "" j 1
   XIDMPRECORD none r j x
   XADD s IDMP r i * f 11
   XINFO STREAM s`,
)

compat('a stream’s producers survive COPY, DUMP and a reload', async (t) => {
  await t.run(`XADD s 99999999999999-0 f v
    XCFGSET s IDMP-DURATION 500 IDMP-MAXSIZE 7
    XADD s IDMP q i * f 1
    XADD s IDMP p 12 * f 2
    XADD s IDMPAUTO p * f 3
    COPY s copy`)
  await t.send(['RESTORE', 'restored', 0, await payloadAt(t, 's')], undefined, 'RESTORE restored')
  await t.run(`DEBUG RELOAD
    XADD s IDMP q i * f 4
    XADD copy IDMP p 12 * f 4
    XADD restored IDMPAUTO p * f 3
    XINFO STREAM restored`)
})

compat(
  'XREADGROUP with CLAIM gives the longest idle entries, and then new ones',
  `XGROUP CREATE s g 0 MKSTREAM
   XADD s 1 f v
   XADD s 2 f v
   XADD s 3 f v
   XADD s 4 f v
   XADD s 5 f v
   XREAD CLAIM 1 STREAMS s 0
   XREADGROUP GROUP g ann CLAIM x STREAMS s >
   XREADGROUP GROUP g ann CLAIM -1 STREAMS s >
   XREADGROUP GROUP g ann CLAIM 0 COUNT 3 STREAMS s >
   XREADGROUP GROUP g ann CLAIM 0 STREAMS s 0
   XCLAIM s g ann 0 1 IDLE 400000
   XCLAIM s g ann 0 2 IDLE 600000
   XCLAIM s g ann 0 3 IDLE 500000
   XDEL s 2
   ~approximate(5000) XREADGROUP GROUP g bob CLAIM 300000 COUNT 3 NOACK STREAMS s >
   ~ignoringStreamTimes XPENDING s g - + 10
   XREADGROUP GROUP g bob CLAIM 300000 STREAMS s >
   XREADGROUP GROUP g bob CLAIM 300000 STREAMS s >
   XCLAIM s g ann 0 1 IDLE 299950
   ~approximate(5000) XREADGROUP GROUP g cy CLAIM 300000 BLOCK 10000 STREAMS s >`,
)

compat('which reads and claims create a consumer', async (t) => {
  await fill(t, 2)
  const events = await t.keyspaceEvents()
  await t.run(`XGROUP CREATE s g 0
    XREADGROUP GROUP g reads STREAMS s >
    XREADGROUP GROUP g finds-nothing STREAMS s >
    XREADGROUP GROUP g has-no-history STREAMS s 0
    XCLAIM s g too-early 100000 1
    XDEL s 1
    XCLAIM s g claims-deleted 0 1
    XGROUP DELCONSUMER s g nobody
    ~ignoringStreamTimes XINFO CONSUMERS s g`)
  await events.pushes()
})

compat(
  'lag, `+` and nodes after deleting and trimming',
  `CONFIG SET stream-node-max-entries 3
   XGROUP CREATE s g 0 MKSTREAM
   XREAD STREAMS s +
   XADD s 1 f v
   XADD s 2 f v
   XADD s 3 f v
   XREADGROUP GROUP g ann COUNT 1 STREAMS s >
   XTRIM s MAXLEN 1
   XADD s 4 f v
   XADD s 5 f v
   XINFO STREAM s
   XINFO GROUPS s
   XREADGROUP GROUP g ann COUNT 1 STREAMS s >
   XDEL s 3
   XGROUP CREATE s h 1
   XINFO GROUPS s
   XDEL s 5
   XREAD STREAMS s +
   XGROUP SETID s g 0 ENTRIESREAD 50
   XINFO GROUPS s`,
)

compat(
  'XGROUP and XINFO with a subcommand that does not fit',
  `XGROUP CREATE s g 0 MKSTREAM
   XGROUP foo s g
   XGROUP foo none g
   XGROUP SETID s h
   XINFO GROUPS
   XINFO foo none
   XINFO foo s`,
)

compat('a blocked read of two streams that both get entries', async (t) => {
  await t.run(`XGROUP CREATE s g $ MKSTREAM
    XGROUP CREATE t g $ MKSTREAM`)
  const reader = await (await t.session()).block('XREAD BLOCK 0 STREAMS s t $ $')
  const consumer = await (await t.session()).block('XREADGROUP GROUP g ann BLOCK 0 STREAMS s t > >')
  await t.run(`MULTI
    XADD s 1 f a
    XADD s 2 f b
    XADD t 1 f c
    EXEC`)
  await Promise.all([reader.reply, consumer.reply])
})
