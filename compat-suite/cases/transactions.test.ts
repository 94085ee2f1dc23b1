import { compat } from '../harness'

compat('MULTI and EXEC', 'MULTI\nEXEC\nMULTI\nSET k 1\nINCR k\nGET k\nSELECT 1\nGET k\nEXEC\nGET k')

compat('DISCARD', 'MULTI\nSET k 1\nDISCARD\nGET k')

compat('out of place', 'EXEC\nDISCARD\nUNWATCH\nMULTI\nMULTI\nSET k 1\nEXEC\nMULTI\nWATCH k\nSET k 2\nEXEC')

compat('a queueing error aborts', async (t) => {
  for (const bad of ['NOSUCH a b', 'GET', 'CLIENT nosuch', 'SAVE', 'EXEC now']) {
    await t.run(`MULTI\nSET k 1\n${bad}\nEXEC\nGET k`)
  }
})

compat('a run-time error fills its own slot', 'MULTI\nSET k text\nINCR k\nSET k v BOGUS\nAPPEND k !\nEXEC\nGET k')

compat('what trips WATCH', async (t) => {
  const other = await t.session()
  const changes = ['SET k 1', 'DEL k', 'EXPIRE k 100', 'RENAME k j', 'FLUSHDB', 'FLUSHALL', 'APPEND k ""']
  const noChanges = ['GET k', 'SETNX k 2', 'PERSIST k', 'SET j 1', 'INCRBY k x']
  for (const start of ['SET k 1', 'DEL k']) {
    for (const line of [...changes, ...noChanges]) {
      await t.run(`${start}\nWATCH k`)
      await other.send(line)
      await t.run('MULTI\nPING\nEXEC')
    }
  }
})

compat("a client's own write trips its WATCH", 'WATCH k\nSET k 1\nMULTI\nGET k\nEXEC')

compat('expiry trips WATCH', async (t) => {
  await t.run('SET k 1 PX 50\nWATCH k')
  await t.sleep(70)
  await t.run('MULTI\nPING\nEXEC')
})

compat('WATCH belongs to one database', 'WATCH k\nSELECT 1\nSET k 1\nFLUSHDB\nMULTI\nPING\nEXEC')

compat('EXEC, DISCARD and UNWATCH leave no WATCH armed', async (t) => {
  for (const ending of ['MULTI\nEXEC', 'MULTI\nDISCARD', 'UNWATCH', 'MULTI\nNOSUCH\nEXEC', 'SET k 0\nMULTI\nEXEC']) {
    await t.run(`WATCH k\n${ending}\nSET k 1\nMULTI\nPING\nEXEC`)
  }
})

compat('time stands still in a transaction', async (t) => {
  const transaction = t.redis.multi().set('k', 1, 'PX', 2)
  for (let i = 0; i < 5000; i++) transaction.incr('k')
  await t.see('last reply', (await transaction.exec())!.at(-1))
})
