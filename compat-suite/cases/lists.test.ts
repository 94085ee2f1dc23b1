import { compat, splitLines } from '../harness'

compat(
  'pushing and popping',
  `LPUSH l b a
   RPUSH l c d
   LPUSHX l "" "\\x80"
   RPUSHX l e
   LLEN l
   LRANGE l 0 -1
   LPOP l
   RPOP l
   LPOP l 0
   RPOP l 2
   LPOP l -1
   LPOP l 1 2
   LPOP l 100
   EXISTS l`,
)

const ON_ANY_KEY = `LLEN k
  LPOP k
  RPOP k 0
  RPOP k x
  LPUSHX k a
  RPUSHX k a
  LINDEX k x
  LSET k x a
  LRANGE k 0 -1
  LRANGE k x -1
  LTRIM k 0 1
  LREM k 0 a
  LINSERT k BEFORE a b
  LINSERT k BESIDE a b
  LPOS k a
  LPOS k a COUNT 0
  LMOVE k other LEFT LEFT
  RPOPLPUSH none k
  LMPOP 2 none k LEFT
  LPUSH k a`

compat('a missing key', ON_ANY_KEY)
compat(
  'a key of another type',
  `SET k v
   ${ON_ANY_KEY}`,
)

compat(
  'indexes and ranges',
  `RPUSH l a b c d e
   LINDEX l -5
   LINDEX l -6
   LINDEX l 5
   LSET l -1 z
   LSET l 5 z
   LSET l 4294967297 wrapped
   LSET l 2147483648 z
   LINDEX l 4294967297
   LRANGE l -100 1
   LRANGE l 3 2
   LRANGE l 0 -6
   LRANGE l -9223372036854775808 9223372036854775807
   LTRIM l 1 -2
   LRANGE l 0 -1`,
)

compat('LINSERT, LREM and LTRIM', async (t) => {
  const events = await t.keyspaceEvents()
  await t.run(`RPUSH l x a x b x c x
    LINSERT l BEFORE x first
    LINSERT l AFTER c late
    LINSERT l AFTER none y
    LREM l -2 x
    LREM l 1 x
    LRANGE l 0 -1
    LREM l 0 x
    LREM l 0 x
    LREM l -9223372036854775808 x
    LTRIM l 0 -1
    LTRIM l 1 0
    EXISTS l`)
  await events.pushes()
})

compat(
  'LPOS',
  `RPUSH l a x b x c x
   LPOS l x
   LPOS l x RANK 2
   LPOS l x RANK 4
   LPOS l x RANK -1 COUNT 2
   LPOS l x COUNT 0 MAXLEN 4
   LPOS l x RANK 0
   LPOS l x RANK -9223372036854775808
   LPOS l x COUNT -1
   LPOS l x MAXLEN -1
   LPOS l x COUNT x
   LPOS l x MAXLEN x
   LPOS l x RANK`,
)

compat('LMOVE, RPOPLPUSH and LMPOP', async (t) => {
  const events = await t.keyspaceEvents()
  await t.run(`RPUSH a 1 2 3
    SET text v
    LMOVE a text LEFT LEFT
    LMOVE a b LEFT UP
    LMOVE a a LEFT RIGHT
    LMOVE a b RIGHT RIGHT
    RPOPLPUSH b b
    RPOPLPUSH b a
    LMPOP 3 none a text RIGHT
    LMPOP 1 a LEFT COUNT 0
    LMPOP 0 a LEFT
    LMPOP 2 a LEFT
    LMPOP 1 a LEFT COUNT 9`)
  await events.pushes()
})

compat(
  'blocking forms that need not wait',
  `RPUSH l a b c d e f
   SET text v
   BLPOP none l text 0
   BRPOP l 0
   BLMOVE l m LEFT RIGHT 0
   BRPOPLPUSH l m 0
   BLMPOP 0 2 none m RIGHT COUNT 5
   BLPOP text l 0
   BLPOP l x
   BLPOP l -1
   BLMOVE l m UP LEFT x
   BRPOPLPUSH l m 1e100
   BLMPOP x 0 l LEFT
   BLMPOP x 1 l LEFT`,
)

const blockingForms = (timeout: number) => `BLPOP l ${timeout}
  BRPOP l m ${timeout}
  BLMOVE l m LEFT LEFT ${timeout}
  BRPOPLPUSH l m ${timeout}
  BLMPOP ${timeout} 1 l LEFT`

compat('timeouts', blockingForms(0.002))

compat(
  'timeouts at the edge of their range',
  `RPUSH l a b c
   BLPOP l -0.001
   BLPOP l -0.002
   BLPOP l 9223372036854775
   BLPOP l 9223372036854776`,
)

compat(
  'nothing blocks inside MULTI',
  `MULTI
   ${blockingForms(0)}
   EXEC`,
)

compat('blocked clients are served oldest first', async (t) => {
  const replies = []
  for (const line of splitLines(`
    BRPOP l 0
    BLPOP other l l 0
    BLMPOP 0 1 l LEFT COUNT 2
    BLPOP l 0`)) {
    replies.push((await (await t.session()).block(line)).reply)
  }
  await t.run(`RPUSH l a b c d
    EXISTS l
    RPUSH l e f
    LRANGE l 0 -1`)
  await Promise.all(replies)
})

compat('BLPOP and BRPOP share what one push brings', async (t) => {
  const events = await t.keyspaceEvents()
  const first = await (await t.session()).block('BRPOP l 0')
  const second = await (await t.session()).block('BLPOP other l 0')
  await t.send('RPUSH l a b')
  await Promise.all([first.reply, second.reply])
  await events.pushes()
})

compat('a woken BRPOPLPUSH', async (t) => {
  const events = await t.keyspaceEvents()
  const refused = await (await t.session()).block('BRPOPLPUSH l text 0')
  const served = await (await t.session()).block('BRPOPLPUSH l m 0')
  await t.run(`SET text v
    RPUSH l job`)
  await Promise.all([refused.reply, served.reply])
  await events.pushes()
})

compat('a blocked client sees only what a transaction leaves, and only a list', async (t) => {
  const { reply } = await (await t.session()).block('BLPOP l 0')
  await t.run(`MULTI
    RPUSH l gone
    DEL l
    EXEC
    SET l text
    RPUSH other renamed
    RENAME other l`)
  await reply
})

compat('one push runs through a chain of BLMOVEs', async (t) => {
  const events = await t.keyspaceEvents()
  const replies = []
  for (const line of splitLines(`
    BLMOVE c d LEFT LEFT 0
    BRPOPLPUSH b c 0
    BLMOVE a b RIGHT RIGHT 0`)) {
    replies.push((await (await t.session()).block(line)).reply)
  }
  await t.run(`LPUSH a job
    EXISTS a b c
    LRANGE d 0 -1`)
  await Promise.all(replies)
  await events.pushes()
})

compat('a woken BLMOVE with a destination of another type leaves the element to the next client', async (t) => {
  const mover = await (await t.session()).block('BLMOVE l text LEFT LEFT 0')
  const popper = await (await t.session()).block('BLPOP l 0')
  await t.run(`SET text v
    RPUSH l job`)
  await Promise.all([mover.reply, popper.reply])
})
