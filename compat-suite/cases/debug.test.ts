import { compat, splitLines } from '../harness'

compat('DEBUG PROTOCOL', async (t) => {
  for (const type of 'string integer double bignum null array set MAP verbatim true false push nosuch'.split(' ')) {
    await t.send(`DEBUG PROTOCOL ${type}`)
    await t.main.pushes()
  }
})

compat(
  'DEBUG arguments',
  `DEBUG ERROR "MINE went wrong"
   DEBUG LOG hello
   DEBUG SLEEP 0.001
   DEBUG SLEEP x
   DEBUG SLEEP
   DEBUG nosuch
   DEBUG STRINGMATCH-LEN a b
   DEBUG REPLICATE PING
   DEBUG HELP x`,
)

compat(
  'DEBUG POPULATE',
  `SET key:1 kept
   DEBUG POPULATE 3
   DEBUG POPULATE 1 short 3
   DEBUG POPULATE 1 long 9
   MGET key:0 key:1 key:2 key:3 short:0 long:0
   DEBUG POPULATE -1
   DEBUG POPULATE 1 p x`,
)

compat('DEBUG OBJECT', async (t) => {
  await t.run(`
    SET n 1
    SET s hello
    RPUSH l a b
    HSET h f v
    SADD i 1 2`)
  for (const key of ['n', 's', 'l', 'h', 'i', 'nosuch'])
    await t.send(`~ignoring((at|lru|idle):\\w+) DEBUG OBJECT ${key}`)
})

compat('DEBUG SET-ACTIVE-EXPIRE', async (t) => {
  await t.run(`
    DEBUG SET-ACTIVE-EXPIRE 0
    SET k v PX 1
    DEBUG SLEEP 0.01
    DBSIZE
    GET k
    DBSIZE`)
})

compat('digests change when the data does, and only then', async (t) => {
  await t.run(`
    DEBUG DIGEST
    DEBUG DIGEST-VALUE nosuch
    DEBUG DIGEST-VALUE`)
  const steps = splitLines(`
    SET k 1
    APPEND k ""
    EXPIRE k 100
    EXPIRE k 200
    PERSIST k
    DEL k
    SADD k b a
    SREM k b
    SADD k b
    DEL k
    RPUSH k a b
    LMOVE k k LEFT RIGHT
    DEL k
    ZADD k 1 a
    ZADD k 2 a
    DEL k
    HSET k a 1 b 2
    HDEL k a
    HSET k a 1
    HEXPIRE k 100 FIELDS 1 a
    DEL k
    XADD k 1 a b
    XADD k 2 a b
    XDEL k 2
    RENAME k j
    MOVE j 1`)
  const digests: unknown[] = []
  for (const step of steps) {
    await t.send(step)
    digests.push(await t.main.quietly('DEBUG DIGEST'), String(await t.main.quietly('DEBUG DIGEST-VALUE k')))
  }
  await t.see(
    'first seen at',
    digests.map((digest) => digests.indexOf(digest)),
  )
})

compat('LOLWUT ends with the version', async (t) => {
  await t.see('LOLWUT', /(Redis|Valkey) ver\..*(?=\s*$)/.exec(String(await t.main.quietly('LOLWUT')))?.[0])
  await t.send('LOLWUT VERSION x')
})

compat('MODULE LIST', (t) => t.see('MODULE LIST', t.redis.call('MODULE', 'LIST')))
