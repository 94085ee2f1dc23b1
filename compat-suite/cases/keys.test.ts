import { compat } from '../harness'

compat(
  'DEL, UNLINK, EXISTS, TOUCH and TYPE',
  `MSET a 1 b 2 c 3
   EXISTS a a none
   TOUCH a b none
   TYPE a
   TYPE none
   DEL a a none
   UNLINK b c
   DBSIZE`,
)

compat('RENAME and RENAMENX', async (t) => {
  const events = await t.keyspaceEvents()
  await t.run(`
    RENAME none b
    RENAMENX none b
    SET a 1 PXAT 4000000000000
    SET b 2 PXAT 4100000000000
    RENAME a a
    RENAMENX a a
    RENAMENX a b
    RENAME a b
    PEXPIRETIME b
    RENAMENX b c
    SET d 4
    RENAME d c
    TTL c
    MGET a b c d`)
  await events.pushes()
})

compat("KEYS uses Redis's glob", async (t) => {
  const keys = ['', 'a', 'b', 'ab', 'abc', 'a/b', '.a', 'a*', 'a?', '[a]', '-', '^', ']', '\\', 'A', '{a,b}', '\xe9']
  await t.send(['MSET', ...keys.flatMap((key) => [Buffer.from(key, 'latin1'), 1])])
  const patterns = String.raw`* ** ? a* *b a?c [ab] [^a] [a-b] [b-a] [a- [a [ [] [^] []] [\]] a\* \ a\ {a,b} [-a] [a-] !a *a*b*`
  for (const pattern of patterns.split(' ')) await t.send(`~unordered KEYS ${pattern}`)
  await t.run(`
    KEYS ""
    ~unordered KEYS "[a-\\xff]"
    KEYS "[\\x80-\\xff]"`)
})

compat('a pattern with many stars answers at once', async (t) => {
  await t.send(['SET', 'a'.repeat(100), 1])
  await t.send(['KEYS', 'a*'.repeat(40) + 'b'])
  await t.send(['SET', 'a'.repeat(1100), 1])
  for (const stars of [1000, 1001]) await t.see(`${stars} stars`, (await t.redis.keys('*?'.repeat(stars))).length)
})

compat(
  'SCAN options',
  `SCAN 0
   MSET a1 1 a2 2 b1 3
   ~unordered SCAN 0
   ~unordered SCAN 0 COUNT 100 MATCH a*
   ~unordered SCAN 0 match a* count 100 type STRING
   SCAN 0 TYPE list
   SCAN 0 TYPE nonsense
   SCAN 0 COUNT 0
   SCAN 0 COUNT x
   SCAN 0 MATCH
   SCAN 0 NOVALUES
   SCAN x
   SCAN -1 MATCH none
   SCAN "" MATCH none
   SCAN 18446744073709551616`,
)

compat('SCAN returns every key that stays, while others come and go', async (t) => {
  const names = (prefix: string, count: number) => Array.from({ length: count }, (_, i) => `${prefix}${i}`)
  for (const i of names('', 300)) await t.redis.mset(`stay${i}`, 1, `go${i}`, 1)
  const leaving = names('go', 300)
  const seen = new Set<string>()
  let cursor = '0'
  do {
    const [next, keys] = await t.redis.scan(cursor, 'COUNT', 7)
    keys.forEach((key) => seen.add(key))
    await t.redis.del('none', ...leaving.splice(0, 9))
    await t.redis.set(`new${seen.size}`, 1)
    cursor = next
  } while (cursor !== '0')
  await t.see(
    'missed',
    names('stay', 300).filter((key) => !seen.has(key)),
  )
})

compat(
  'RANDOMKEY',
  `RANDOMKEY
   SET only 1
   RANDOMKEY`,
)

compat(
  'databases are apart',
  `SET k zero
   SELECT 15
   GET k
   SET k fifteen
   FLUSHDB
   SET j 1
   SELECT 16
   SELECT -1
   SELECT x
   SELECT 4294967296
   SELECT 0
   GET k
   FLUSHDB now
   FLUSHALL SYNC ASYNC
   FLUSHALL async
   SELECT 15
   DBSIZE`,
)

compat(
  'the EXPIRE family',
  `EXPIRE none 10
   TTL none
   EXPIRETIME none
   SET k v
   PTTL k
   PEXPIRETIME k
   PERSIST k
   EXPIRE k 100
   ~approximate(1) TTL k
   PEXPIRE k 200000
   ~approximate(2000) PTTL k
   EXPIREAT k 4000000000
   PEXPIRETIME k
   PEXPIREAT k 4000000000500
   EXPIRETIME k
   PEXPIREAT k 9223372036854775807
   EXPIRETIME k
   PERSIST k
   EXPIRE k 9223372036854775807
   EXPIRE k -9223372036854775808
   PEXPIRE k 9223372036854775807
   EXPIRE k 1.5
   EXPIRE k 0
   EXISTS k`,
)

compat('EXPIRE conditions', async (t) => {
  for (const options of ['NX', 'XX', 'GT', 'LT', 'xx lt', 'NX XX', 'NX GT', 'GT LT', 'NX NX', 'maybe']) {
    await t.run(`
      SET k v
      EXPIREAT k 4000000000 ${options}
      SET k v EXAT 4000000000`)
    for (const time of [4000000000, 4100000000, 3900000000]) await t.send(`EXPIREAT k ${time} ${options}`)
  }
})

compat('a key is gone after its TTL', async (t) => {
  await t.run(`
    SET a 1 PX 20
    SET b 1 PX 20
    SET c 1`)
  await t.sleep(40)
  await t.run(`
    GET a
    TTL a
    KEYS *
    SCAN 0
    INCR b
    TTL b`)
})

compat(
  'options of scans and flushes that only some versions have',
  `ZADD z 1 a 2 b
   ZSCAN z 0 NOSCORES
   ZSCAN z 0 NOVALUES
   SCAN 0 NOSCORES
   SCAN 0 TYPE Junk
   SCAN 0 TYPE ZSET
   FLUSHDB SYNC
   DBSIZE`,
)

compat('a time in the past', async (t) => {
  const events = await t.keyspaceEvents()
  await t.run(`MSET a 1 b 2 c 3
    EXPIRE a -1
    GETEX b PXAT 1
    GETEX none EX 0
    MULTI
    SET c 4 PXAT 1 GET
    SET none 5 PXAT 1
    MGET a b c none
    EXEC`)
  await events.pushes()
  await t.see('expired', /expired_keys:\d+/.exec(await t.redis.info('stats'))[0])
})

compat('events for a value that takes the place of another', async (t) => {
  const events = await t.keyspaceEvents()
  for (const classes of ['EA', 'EAoc']) await t.main.quietly(`CONFIG SET notify-keyspace-events ${classes}`)
  await t.run(`SET a 1
    SET a 2 KEEPTTL
    INCR a
    SADD s x
    SUNIONSTORE a s
    MSET a 1 b 2
    COPY s b REPLACE
    RENAME s b
    RESTORE b 0 "\\x00\\xc0\\x01\\x09\\x00\\xf6\\x8a\\xb6\\x7a\\x85\\x87\\x72\\x4d" REPLACE`)
  await events.pushes()
})

compat('the class of new keys is added to and taken from all the others', async (t) => {
  const events = await t.keyspaceEvents()
  for (const classes of ['EA', 'EAn', 'EA']) {
    await t.main.quietly(`CONFIG SET notify-keyspace-events ${classes}`)
    await t.run('SET a 1\nDEL a')
    await events.pushes()
  }
})
