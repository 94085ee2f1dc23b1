import { compat, splitLines } from '../harness'

compat('COPY and MOVE', async (t) => {
  const events = await t.keyspaceEvents()
  await t.run(`RPUSH l a
    PEXPIREAT l 4000000000000
    COPY l c
    RPUSH c b
    LRANGE l 0 -1
    PEXPIRETIME c
    COPY l c
    COPY l c REPLACE
    COPY none c REPLACE
    COPY l l DB 1
    MOVE l 1
    MOVE none 1
    MOVE c 1
    EXISTS c
    SELECT 1
    PEXPIRETIME c
    LRANGE l 0 -1`)
  await events.pushes()
})

compat(
  'errors',
  `COPY a a
   COPY a b DB
   COPY a b DB x
   COPY a b DB 16 junk
   COPY a b DB 99999999999
   COPY a b junk
   MOVE a 0
   MOVE a x
   MOVE a -1
   SWAPDB x y
   SWAPDB 16 y
   SWAPDB 0 16
   SWAPDB 0 0`,
)

compat('a value that arrives wakes a blocked client', async (t) => {
  const waiter = await t.session({ db: 1 })
  for (const line of splitLines(`
    COPY l l DB 1
    MOVE l 1
    SWAPDB 0 1`)) {
    await t.run(`
      FLUSHALL
      RPUSH l a`)
    const { reply } = await waiter.block('BLPOP l 0')
    // A server that lacks the command must not leave the client waiting.
    if (String(await t.send(line)).includes('unknown command')) await t.send('MOVE l 1')
    await reply
  }
})

compat('a value that arrives or leaves trips WATCH', async (t) => {
  const watcher = await t.session()
  for (const key of ['a', 'b', 'none'])
    for (const line of splitLines(`
      COPY a b
      MOVE a 1
      SWAPDB 0 1
      SWAPDB 0 0`)) {
      await t.main.quietly('FLUSHALL')
      await t.main.quietly('SET a 1')
      await watcher.quietly(`WATCH ${key}`)
      await t.send(line)
      await watcher.quietly('MULTI')
      await watcher.send('EXEC')
    }
})
