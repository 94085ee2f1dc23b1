import { after, compat, shape } from '../harness'

const withoutId = after((reply) => JSON.stringify(reply).replace(/"\$id",":\d+"/g, ''))

compat(
  'PING and ECHO',
  `PING
   PING ""
   PING a b
   ECHO "a\\r\\nb"
   ECHO`,
)

compat('unknown commands', async (t) => {
  await t.run(`
    nosuch
    NoSuch a "b c" "d\\r\\ne" "f\\x00g"
    CLIENT nosuch
    client
    CLIENT ID extra`)
  await t.send(['x'.repeat(200), 'y'.repeat(100), 'z'.repeat(100), 'left out'])
})

compat('HELLO', async (t) => {
  await t.send('HELLO', withoutId)
  await t.run(`
    HELLO 1
    HELLO 4
    HELLO x
    HELLO 2 AUTH only
    HELLO 2 SETNAME "a b"
    HELLO 2 AUTH nobody secret`)
  await t.send('HELLO 2 AUTH default anything SETNAME me', withoutId)
  await t.run(`
    CLIENT GETNAME
    GET none`)
})

compat(
  'a HELLO that fails half way',
  `HELLO 2 SETNAME me nosuch
   CLIENT GETNAME
   HELLO 2 AUTH nobody secret nosuch`,
)

compat("HELLO follows Valkey's settings", async (t) => {
  await t.main.quietly('CONFIG SET availability-zone north')
  await t.send('HELLO 2', withoutId)
  await t.main.quietly('CONFIG SET extended-redis-compatibility yes')
  await t.send('HELLO 2', withoutId)
})

compat(
  'AUTH without a password set',
  `AUTH secret
   AUTH default secret
   AUTH nobody secret
   AUTH a b c`,
)

compat('AUTH with requirepass', async (t) => {
  await t.run(`
    CONFIG SET requirepass secret
    GET k
    RESET
    GET k
    NOSUCH
    GET`)
  await t.send('HELLO 2', withoutId)
  await t.run(`
    AUTH wrong
    AUTH secret
    GET k`)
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

compat(
  'RESET',
  `SET k 0
   SELECT 1
   CLIENT SETNAME me
   WATCH k
   MULTI
   RESET
   EXEC
   GET k
   CLIENT GETNAME`,
)

compat(
  'QUIT',
  `QUIT
   PING`,
)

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
  await t.run(`
    CONFIG RESETSTAT
    SET a 1
    GET a
    GET b
    GET b
    INFO nosuch
    INFO cluster`)
  const info = await t.redis.info()
  for (const field of 'redis_version redis_mode role loading maxmemory_policy keyspace_hits keyspace_misses'.split(
    ' ',
  )) {
    await t.see(field, new RegExp(`^${field}:(.*)\r$`, 'm').exec(info)?.[1])
  }
})

compat(
  'a replica redirects the clients that ask for it',
  `CLIENT CAPA redirect
   REPLICAOF 127.0.0.1 0
   GET k
   SET k v
   PING
   READONLY
   GET k
   SET k v
   READWRITE
   GET k
   REPLICAOF NO ONE
   GET k`,
)

compat(
  'cluster commands on a standalone server',
  `READONLY
   READWRITE
   ASKING
   CLUSTER INFO`,
)
