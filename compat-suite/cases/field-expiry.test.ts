import { compat } from '../harness'

compat('setting, reading and removing times', async (t) => {
  const events = await t.keyspaceEvents()
  await t.run(`HSET h a 1 b 2 c 3 d 4
    HEXPIRE h 100 XX FIELDS 2 a none
    HEXPIRE h 100 GT FIELDS 1 a
    HEXPIRE h 100 NX FIELDS 2 a a
    HPEXPIRE h 50000 LT FIELDS 2 a b
    ~approximate(2) HTTL h FIELDS 3 a c none
    ~approximate(2000) HPTTL h FIELDS 1 b
    HEXPIREAT h 4000000000 GT FIELDS 2 a c
    HPEXPIREAT h 4000000000001 FIELDS 1 b
    HEXPIRETIME h FIELDS 4 a b c none
    HPEXPIRETIME h FIELDS 2 a b
    HPERSIST h FIELDS 4 a a c none
    HKEYS h
    HEXPIRE h 0 FIELDS 2 a none
    HPEXPIREAT h 1 FIELDS 3 b c d
    HEXPIRE h 1 FIELDS 1 a
    HTTL h FIELDS 1 a
    HPERSIST h FIELDS 1 a`)
  await events.pushes()
})

compat(
  'times decide the order of a small hash, and only some writes keep them',
  `HSET h a 1 b 2 c 3 d 4 e 5
   HPEXPIREAT h 4000000000001 FIELDS 2 b c
   HPEXPIREAT h 4000000000000 FIELDS 1 e
   HGETALL h
   HINCRBY h b 1
   HINCRBYFLOAT h c 0.5
   HSETNX h c 0
   HSET h e 6
   HPEXPIRETIME h FIELDS 3 b c e
   HVALS h
   HSCAN h 0
   HRANDFIELD h 5`,
)

compat('HGETEX, HSETEX and HGETDEL', async (t) => {
  const events = await t.keyspaceEvents()
  await t.run(`HSETEX h FXX FIELDS 1 a 1
    HSETEX h FNX EXAT 4000000000 FIELDS 3 a 1 b 2 c 3
    HSETEX h FNX FIELDS 2 a 0 d 0
    HSETEX h FXX KEEPTTL FIELDS 1 a 4
    HSETEX h FIELDS 1 b 5
    HEXPIRETIME h FIELDS 3 a b d
    HGETEX h FIELDS 2 a none
    HGETEX h PERSIST FIELDS 2 a b
    HGETEX h PXAT 4000000000001 FIELDS 1 b
    HPEXPIRETIME h FIELDS 2 a b
    HGETEX h EX 0 FIELDS 2 a a
    HGETDEL h FIELDS 4 b b none c
    HGETDEL h FIELDS 1 a
    HGETEX h EX 1 FIELDS 1 a
    HSETEX h PX 0 FIELDS 1 a 1`)
  await events.pushes()
})

const BAD_LISTS = ['x y z', 'FIELDS 0 a', 'FIELDS x a', 'FIELDS 2 a', 'FIELDS 1 a b']

compat(
  'errors and their order',
  [
    'SET s text',
    ...['HEXPIRE % 1', 'HTTL %', 'HPERSIST %', 'HGETDEL %', 'HGETEX %', 'HSETEX % FNX'].flatMap((command) => [
      `${command.replace('%', 's')} x y z`,
      ...BAD_LISTS.map((list) => `${command.replace('%', 'h')} ${list}`),
    ]),
    `HEXPIRE h x y z w
     HEXPIRE h -1 y z w
     HPEXPIREAT h 70368744177663 FIELDS 1 a
     HPEXPIREAT h 70368744177664 FIELDS 1 a
     HEXPIRE h 1 NX XX FIELDS 1 a
     HGETEX h EX 1 PERSIST FIELDS 1 a
     HSETEX h EX 1 KEEPTTL FIELDS 1 a b
     HSETEX h FNX FXX FIELDS 1 a b
     HSETEX h FNX EX 1 FIELDS
     HSETEX h FNX EX 1 KEEPTTL
     HSETEX h FNX KEEPTTL FIELDS x
     HSETEX h FNX KEEPTTL FIELDS 0 a
     HSETEX h FIELDS 1 a b c
     HSETEX h FIELDS 9223372036854775807 a b
     HSETEX s FIELDS 1 a b`,
  ].join('\n'),
)

for (const [name, line] of Object.entries({
  'in place': 'PING',
  'after RENAME': 'RENAME h r',
  'after MOVE': 'MOVE h 1',
  'after SWAPDB': 'SWAPDB 0 1',
  'after COPY': `EVAL "redis.call('COPY', 'h', 'c') redis.call('SET', 'h', 1)" 0`,
  'after RESTORE': `EVAL "redis.call('RESTORE', 'h', 0, redis.call('DUMP', 'h'), 'REPLACE')" 0`,
})) {
  compat(`fields expire unread ${name}`, async (t) => {
    if (!(await t.main.quietly('COMMAND INFO hsetex'))[0]) throw new Error('It has no HSETEX')
    const events = await t.keyspaceEvents()
    let isDeleted = false
    events.redis.on('pmessage', (_, channel) => (isDeleted ||= channel.endsWith(':del')))
    await t.run(`
      MULTI
      HSETEX h PX 20 FIELDS 2 a 1 b 2
      ${line}
      EXEC`)
    await t.until(() => isDeleted)
    await events.pushes()
  })
}

compat('options that only some versions take', async (t) => {
  const events = await t.keyspaceEvents()
  await t.run(`HSET h a 1 b 2
    HEXPIREAT h 4000000000 FIELDS 1 a NX
    HPEXPIREAT h 4100000000001 XX GT FIELDS 2 a b
    HGETEX h FIELDS 1 b EXAT 4000000000
    HGETEX h FIELDS 1 b KEEPTTL
    HSETEX h FIELDS 1 c 3 FNX EXAT 4000000000
    HSETEX h FIELDS 1 c 3 EX
    HSETEX h FIELDS 1 c 3 FIELDS 1 d 4
    HSETEX h NX FIELDS 1 d 4
    HSETEX h XX FNX EXAT 4000000000 FIELDS 1 d 4
    HSETEX new NX FIELDS 1 a 1
    HEXPIRETIME h FIELDS 4 a b c d
    OBJECT ENCODING h`)
  await events.pushes()
})
