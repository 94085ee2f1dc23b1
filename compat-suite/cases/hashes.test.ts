import { compat } from '../harness'

compat(
  'setting and reading fields',
  `HSET h b 1 a 2 b 3
   HSET h a 4 "" "" "\\x80" "\\x00\\xff"
   HMSET h c 5
   HSETNX h c 6
   HSETNX h d 7
   HSET h a 1 b
   HMSET h a 1 b
   HGET h a
   HGET h none
   HMGET h b none ""
   HEXISTS h ""
   HEXISTS h none
   HSTRLEN h "\\x80"
   HSTRLEN h none
   HLEN h
   HGETALL h`,
)

compat(
  'a small hash keeps insertion order',
  `HSET h 9 a 1 b __proto__ c 5 d
   HSET h 9 e
   HDEL h 1
   HSET h 1 f
   HKEYS h
   HVALS h
   HRANDFIELD h 4
   HRANDFIELD h 9 WITHVALUES`,
)

const ON_ANY_KEY = `HGET k f
  HMGET k f g
  HEXISTS k f
  HSTRLEN k f
  HLEN k
  HKEYS k
  HVALS k
  HGETALL k
  HDEL k f
  HRANDFIELD k
  HRANDFIELD k -2 WITHVALUES
  HSCAN k 0 BOGUS
  HSCAN k x
  HINCRBY k f x
  HINCRBYFLOAT k f x
  HINCRBYFLOAT k f inf
  EXISTS k
  HSETNX k f 1
  HSET k f 2`

compat('a missing key', ON_ANY_KEY)
compat(
  'a key of another type',
  `SET k v
   ${ON_ANY_KEY}`,
)

compat(
  'GET on a hash',
  `HSET h f v
   GET h
   APPEND h x
   MGET h
   TYPE h
   HGETALL h`,
)

compat('a hash that loses its last field is gone, with its TTL', async (t) => {
  const events = await t.keyspaceEvents()
  await t.run(`HSET h a 1 b 2
    EXPIRE h 1000
    HDEL h none
    HDEL h a a b none
    EXISTS h
    HINCRBY h a 1
    HINCRBYFLOAT h a 0.5
    TTL h`)
  await events.pushes()
})

compat(
  'HINCRBY and HINCRBYFLOAT',
  `HINCRBY h n 9223372036854775806
   HINCRBY h n 1
   HINCRBY h n 1
   HINCRBY h m -9223372036854775808
   HINCRBY h m -1
   HINCRBYFLOAT h f 0.1
   HINCRBYFLOAT h f 0.2
   HINCRBYFLOAT h f 5e3
   HINCRBY h f 1
   HSET h text x spaced " 1" endless inf huge 1e4932
   HINCRBY h spaced 1
   HINCRBYFLOAT h text 1
   HINCRBYFLOAT h endless 1
   HINCRBYFLOAT h huge 1e4932
   HINCRBYFLOAT h f nan
   HGETALL h`,
)

compat(
  'HRANDFIELD',
  `HSET h f v
   HRANDFIELD h
   HRANDFIELD h 0
   HRANDFIELD h -3
   HRANDFIELD h -2 WITHVALUES
   HRANDFIELD h 1 BOGUS
   HRANDFIELD h x BOGUS
   HRANDFIELD h -9223372036854775808
   HRANDFIELD h -9223372036854775807 WITHVALUES
   HSET h g w i x
   ~shape HRANDFIELD h 2 WITHVALUES`,
)

compat(
  'HSCAN options, with COUNT before MATCH or after it',
  `HSET h a1 1 b1 2 a2 3
   HSCAN h 0 COUNT 1 MATCH a*
   HSCAN h 0 MATCH a* COUNT 1
   HSCAN h 12 NOVALUES MATCH ?1
   HSCAN h 0 COUNT 0
   HSCAN h 0 MATCH
   HSCAN h 0 TYPE hash`,
)

compat('HSCAN returns every field that stays, while others come and go', async (t) => {
  const names = (prefix: string, length: number) => Array.from({ length }, (_, i) => `${prefix}${i}`)
  await t.redis.hset('h', Object.fromEntries([...names('go', 400), ...names('stay', 400)].map((name) => [name, 'v'])))
  const seen = new Set<string>()
  let pages = 0
  let cursor = '0'
  do {
    const [next, items] = await t.redis.hscan('h', cursor, 'COUNT', 20)
    for (const item of items) seen.add(item)
    await t.redis.hdel('h', ...names('go', ++pages * 10))
    await t.redis.hset('h', `new${pages}`, 'v')
    cursor = next
  } while (cursor !== '0')
  await t.see('took several pages', pages > 5)
  await t.see(
    'missed',
    names('stay', 400).filter((name) => !seen.has(name)),
  )
})
