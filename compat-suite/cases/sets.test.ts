import { compat } from '../harness'

compat(
  'adding, testing and removing members',
  `SADD s b a b "" "\\x80"
   SADD s a c
   SCARD s
   SISMEMBER s ""
   SISMEMBER s none
   SMISMEMBER s a none "\\x80"
   SREM s a a none
   SMEMBERS s`,
)

compat(
  'integers come sorted until another member joins them',
  `SADD s 10 -3 9 9223372036854775807 -20 0 9223372036854775806
   SMEMBERS s
   SADD s 007 1
   SMEMBERS s
   SREM s 007
   SADD s 2
   SMEMBERS s
   SRANDMEMBER s 100`,
)

const ON_ANY_KEY = `SCARD k
  SMEMBERS k
  SISMEMBER k m
  SMISMEMBER k m n
  SREM k m
  SPOP k
  SPOP k 0
  SPOP k x
  SRANDMEMBER k
  SRANDMEMBER k -2
  SSCAN k 0 BOGUS
  SMOVE k other m
  SMOVE none k m
  SINTER none k
  SUNION none k
  SDIFF none k
  SINTERCARD 2 none k
  SUNIONSTORE other k
  SADD k m`

compat('a missing key', ON_ANY_KEY)
compat(
  'a key of another type',
  `SET k v
   ${ON_ANY_KEY}`,
)

compat('SMOVE', async (t) => {
  const events = await t.keyspaceEvents()
  await t.run(`SADD a m n
    SET text v
    SMOVE a text m
    SMOVE a a m
    SMOVE a a none
    SMOVE a b none
    SMOVE a b m
    SADD b n
    SMOVE a b n
    EXISTS a
    SMEMBERS b`)
  await events.pushes()
})

compat(
  'SINTER, SUNION, SDIFF and SINTERCARD',
  `SADD a 9 z 3 y 1
   SADD b y 1 z 3
   SADD i 3 1 2
   SADD j 7 2 -1
   SINTER a b
   SINTER a i
   SUNION j i
   SDIFF i j
   SDIFF a a
   ~unordered SUNION a i none
   ~unordered SDIFF a i none
   SINTERCARD 2 a b
   SINTERCARD 2 a b LIMIT 2
   SINTERCARD 2 a b LIMIT 0
   SINTERCARD 0 a
   SINTERCARD 3 a b
   SINTERCARD 1 a b
   SINTERCARD 1 a LIMIT -1`,
)

compat('stored results replace the destination', async (t) => {
  const events = await t.keyspaceEvents()
  await t.run(`SADD a x 9 3 z 1
    SADD b 1 z 3 9 w v
    SADD x x
    SADD z z
    SET d text EX 1000
    SINTERSTORE d a b
    TTL d
    SMEMBERS d
    SUNIONSTORE d d b
    SMEMBERS d
    SDIFFSTORE d a x
    SMEMBERS d
    SDIFFSTORE d a x z
    SMEMBERS d
    SDIFFSTORE d a x z z z
    SMEMBERS d
    SINTERSTORE d a none
    SINTERSTORE d a none
    EXISTS d`)
  await events.pushes()
})

compat('SPOP', async (t) => {
  const events = await t.keyspaceEvents()
  await t.run(`SADD s only
    SPOP s 0
    SPOP s -1
    SPOP s 1 2
    SPOP s
    SADD s 3 1 2
    SPOP s 5
    SADD s a b c d e
    ~shape SPOP s 2
    SCARD s
    ~shape SPOP s 3
    EXISTS s`)
  await events.pushes()
})

compat('SPOP hands out each member once', async (t) => {
  const members = Array.from({ length: 30 }, (_, i) => `m${i}`)
  await t.redis.sadd('s', members)
  const popped = [await t.redis.spop('s'), ...(await t.redis.spop('s', 20))]
  await t.see('popped or left', [...popped, ...(await t.redis.smembers('s'))].sort())
})

compat(
  'SRANDMEMBER',
  `SADD s m
   SRANDMEMBER s
   SRANDMEMBER s 0
   SRANDMEMBER s -3
   SRANDMEMBER s x
   SRANDMEMBER s x y
   SRANDMEMBER none -9223372036854775808
   SADD s n o
   ~shape SRANDMEMBER s 2
   SCARD s`,
)

compat(
  'SSCAN options',
  `SADD s 12 3 11
   SSCAN s 0 COUNT 1 MATCH 1*
   SSCAN s 5
   SSCAN s x
   SSCAN s 0 NOVALUES`,
)

compat('SSCAN returns every member that stays, while others come and go', async (t) => {
  const names = (prefix: string, length: number) => Array.from({ length }, (_, i) => `${prefix}${i}`)
  await t.redis.sadd('s', [...names('stay', 200), ...names('go', 200)])
  const seen = new Set<string>()
  let pages = 0
  let cursor = '0'
  do {
    const [next, members] = await t.redis.sscan('s', cursor)
    for (const member of members) seen.add(member)
    await t.redis.srem('s', names('go', ++pages * 10))
    await t.redis.sadd('s', `new${pages}`)
    cursor = next
  } while (cursor !== '0')
  await t.see('took several pages', pages > 5)
  await t.see(
    'missed',
    names('stay', 200).filter((name) => !seen.has(name)),
  )
})
