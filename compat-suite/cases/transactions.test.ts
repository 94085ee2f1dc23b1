import { compat, splitLines } from '../harness'

compat(
  'MULTI and EXEC',
  `MULTI
   EXEC
   MULTI
   SET k 1
   INCR k
   GET k
   SELECT 1
   GET k
   EXEC
   GET k`,
)

compat(
  'DISCARD',
  `MULTI
   SET k 1
   DISCARD
   GET k`,
)

compat(
  'out of place',
  `EXEC
   DISCARD
   UNWATCH
   MULTI
   MULTI
   SET k 1
   EXEC
   MULTI
   WATCH k
   SET k 2
   EXEC`,
)

compat('a queueing error aborts', async (t) => {
  for (const bad of splitLines(`
    NOSUCH a b
    GET
    CLIENT nosuch
    SAVE
    EXEC now`)) {
    await t.run(`
      MULTI
      SET k 1
      ${bad}
      EXEC
      GET k`)
  }
})

compat(
  'a run-time error fills its own slot',
  `MULTI
   SET k text
   INCR k
   SET k v BOGUS
   APPEND k !
   EXEC
   GET k`,
)

compat('what trips WATCH', async (t) => {
  const other = await t.session()
  const changes = splitLines(`
    SET k 1
    DEL k
    EXPIRE k 100
    RENAME k j
    FLUSHDB
    FLUSHALL
    APPEND k ""`)
  const noChanges = splitLines(`
    GET k
    SETNX k 2
    PERSIST k
    SET j 1
    INCRBY k x`)
  for (const start of splitLines(`
    SET k 1
    DEL k`)) {
    for (const line of [...changes, ...noChanges]) {
      await t.run(`
        ${start}
        WATCH k`)
      await other.send(line)
      await t.run(`
        MULTI
        PING
        EXEC`)
    }
  }
})

compat(
  "a client's own write trips its WATCH",
  `WATCH k
   SET k 1
   MULTI
   GET k
   EXEC`,
)

compat('expiry trips WATCH', async (t) => {
  await t.run(`
    SET k 1 PX 50
    WATCH k`)
  await t.sleep(70)
  await t.run(`
    MULTI
    PING
    EXEC`)
})

compat(
  'WATCH belongs to one database',
  `WATCH k
   SELECT 1
   SET k 1
   FLUSHDB
   MULTI
   PING
   EXEC`,
)

compat('EXEC, DISCARD and UNWATCH leave no WATCH armed', async (t) => {
  const endings = [
    `MULTI
     EXEC`,
    `MULTI
     DISCARD`,
    `UNWATCH`,
    `MULTI
     NOSUCH
     EXEC`,
    `SET k 0
     MULTI
     EXEC`,
  ]
  for (const ending of endings) {
    await t.run(`
      WATCH k
      ${ending}
      SET k 1
      MULTI
      PING
      EXEC`)
  }
})

compat(
  'queueing when memory is full',
  `MULTI
   CONFIG SET maxmemory 1
   EXEC
   MULTI
   GET k
   EXEC
   CONFIG SET maxmemory 0`,
)

compat('time stands still in a transaction', async (t) => {
  const transaction = t.redis.multi().set('k', 1, 'PX', 2)
  for (let i = 0; i < 5000; i++) transaction.incr('k')
  await t.see('last reply', (await transaction.exec())!.at(-1))
})
