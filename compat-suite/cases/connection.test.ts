import { after, compat, shape } from '../harness'

compat('PING and ECHO', 'PING\nPING ""\nPING a b\nECHO "a\\r\\nb"\nECHO')

compat('unknown commands', async (t) => {
  await t.run('nosuch\nNoSuch a "b c" "d\\r\\ne" "f\\x00g"\nCLIENT nosuch\nclient\nCLIENT ID extra')
  await t.send(['x'.repeat(200), 'y'.repeat(100), 'z'.repeat(100), 'left out'])
})

compat('HELLO', async (t) => {
  // The id differs, and the reference has a module that the double lacks.
  const withoutIdAndModules = after((reply) => JSON.stringify(reply).replace(/"\$id",":\d+"|"\$modules".*/g, ''))
  await t.send('HELLO', withoutIdAndModules)
  await t.run('HELLO 1\nHELLO 4\nHELLO x\nHELLO 2 AUTH only\nHELLO 2 SETNAME "a b"\nHELLO 2 AUTH nobody secret')
  await t.send('HELLO 2 AUTH default anything SETNAME me', withoutIdAndModules)
  await t.run('CLIENT GETNAME\nGET none')
})

compat('AUTH without a password set', 'AUTH secret\nAUTH default secret\nAUTH nobody secret\nAUTH a b c')

compat('AUTH with requirepass', async (t) => {
  await t.run(
    'CONFIG SET requirepass secret\nGET k\nRESET\nGET k\nNOSUCH\nGET\nHELLO 2\nAUTH wrong\nAUTH secret\nGET k',
  )
  await t.see('with the password', t.client({ password: 'secret' }).ping())
})

compat('CLIENT names', async (t) => {
  await t.send('CLIENT ID', shape)
  await t.run(`
    CLIENT GETNAME
    CLIENT SETNAME worker-1
    CLIENT GETNAME
    CLIENT SETNAME "two words"
    CLIENT SETNAME ""
    CLIENT GETNAME
    CLIENT SETINFO lib-name mine
    CLIENT SETINFO LIB-VER "1 2"
    CLIENT SETINFO colour red`)
})

compat('RESET', 'SET k 0\nSELECT 1\nCLIENT SETNAME me\nWATCH k\nMULTI\nRESET\nEXEC\nGET k\nCLIENT GETNAME')

compat('QUIT', 'QUIT\nPING')

compat(
  'CONFIG GET and SET',
  `CONFIG GET databases
   CONFIG GET DataBases
   CONFIG GET nosuch
   ~unorderedPairs CONFIG GET hash-max-*-entries databases
   CONFIG SET hash-max-ziplist-value 1kb maxmemory-policy ALLKEYS-LRU
   CONFIG GET hash-max-listpack-value
   CONFIG GET maxmemory-policy
   CONFIG SET set-max-intset-entries 1 maxmemory-policy never
   CONFIG GET set-max-intset-entries
   CONFIG SET set-max-intset-entries -1
   CONFIG SET set-max-intset-entries x
   CONFIG SET hash-max-ziplist-value x
   CONFIG SET databases 1
   CONFIG SET nosuch 1
   CONFIG SET lua-time-limit 1 busy-reply-threshold 2
   CONFIG SET lua-time-limit 1 databases`,
)

compat('INFO has what clients read', async (t) => {
  await t.run('CONFIG RESETSTAT\nSET a 1\nGET a\nGET b\nGET b\nINFO nosuch\nINFO cluster')
  const info = await t.redis.info()
  for (const field of 'redis_version redis_mode role loading maxmemory_policy keyspace_hits keyspace_misses'.split(
    ' ',
  )) {
    await t.see(field, new RegExp(`^${field}:(.*)\r$`, 'm').exec(info)?.[1])
  }
})

compat('cluster commands on a standalone server', 'READONLY\nREADWRITE\nASKING\nCLUSTER INFO')
