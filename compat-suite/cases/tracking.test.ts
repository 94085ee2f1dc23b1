import { compat, shape } from '../harness'

/** A session that tracks, with a subscriber that gets its messages under either protocol. */
async function tracking(t, options = '') {
  const [reader, listener] = [await t.session(), await t.session()]
  const id = await listener.quietly('CLIENT ID')
  await listener.quietly('SUBSCRIBE __redis__:invalidate')
  await reader.send(`CLIENT TRACKING on REDIRECT ${id} ${options}`, undefined, options)
  return { reader, listener, id }
}

const statistics = async (t) => t.see('INFO', String(await t.main.quietly('INFO')).match(/tracking_\w+:\d+/g))

compat(
  'options',
  `CLIENT GETREDIR
   CLIENT TRACKINGINFO
   CLIENT CACHING yes
   CLIENT TRACKING x
   CLIENT TRACKING on REDIRECT
   CLIENT TRACKING on REDIRECT x
   CLIENT TRACKING on REDIRECT 0
   CLIENT TRACKING on PREFIX a
   CLIENT TRACKING off PREFIX a
   CLIENT TRACKING on BCAST OPTIN
   CLIENT TRACKING on OPTIN OPTOUT
   CLIENT TRACKING on BCAST PREFIX a PREFIX ab
   CLIENT TRACKING on BCAST PREFIX
   CLIENT TRACKING on BCAST PREFIX b PREFIX a NOLOOP
   CLIENT TRACKINGINFO
   CLIENT TRACKING on BCAST PREFIX ab
   CLIENT TRACKING on BCAST
   CLIENT TRACKINGINFO
   CLIENT TRACKING on
   CLIENT TRACKING off
   CLIENT TRACKING on OPTIN
   CLIENT GETREDIR
   CLIENT TRACKING on OPTOUT
   CLIENT CACHING no
   CLIENT CACHING x
   CLIENT CACHING yes
   CLIENT TRACKINGINFO
   CLIENT TRACKINGINFO
   CLIENT TRACKING on
   CLIENT TRACKINGINFO
   CLIENT CACHING yes
   CLIENT TRACKING on OPTOUT
   CLIENT TRACKINGINFO`,
)

compat('a key that was read is invalidated once', async (t) => {
  const { reader, listener } = await tracking(t)
  await reader.run(`
    MGET a b
    LLEN c
    SET d 1`)
  await statistics(t)
  await t.run(`
    MSET b 1 a 1 d 2
    SET a 2
    DEL c
    SELECT 1
    RPUSH c x`)
  await listener.pushes()
  await reader.run(`
    GET a
    RESET`)
  await statistics(t)
  await t.send('SET a 3')
  await listener.pushes()
})

compat(
  "a client's own writes",
  `CLIENT TRACKING on
  MGET a b
  MULTI
  INCR a
  GET a
  EXEC
  PING
  CLIENT TRACKING on NOLOOP
  MSET a 5 b 5
  PING`,
)

compat('broadcasting', async (t) => {
  const { reader, listener } = await tracking(t, 'BCAST PREFIX b PREFIX a NOLOOP')
  await t.send('MSET b1 1 a2 1 a11 1 c 1')
  await reader.run(`
    SET a3 1
    EVAL "redis.call('SET', 'a4', 1)" 0`)
  await listener.pushes()
  await statistics(t)
})

for (const [mode, answer] of [
  ['OPTIN', 'yes'],
  ['OPTOUT', 'no'],
]) {
  compat(mode, async (t) => {
    const { reader, listener } = await tracking(t, mode)
    await reader.run(`
      GET a
      CLIENT CACHING ${answer}
      GET b
      GET c`)
    await reader.run(`
      CLIENT CACHING ${answer}
      MULTI
      GET d
      GET e
      EXEC
      GET f`)
    await t.send('MSET a 1 b 1 c 1 d 1 e 1 f 1')
    await listener.pushes()
  })
}

compat('scripts track what they read, not what they declare', async (t) => {
  const { reader, listener } = await tracking(t)
  await reader.run(`
    EVAL "redis.call('GET', 'a')" 1 b
    EVAL_RO "redis.call('GET', 'c')" 1 d`)
  await t.send('MSET a 1 b 1 c 1 d 1')
  await listener.pushes()
})

compat('flushes', async (t) => {
  await t.run(`
    CLIENT TRACKING on
    GET a
    FLUSHALL
    SET a 1
    MULTI
    FLUSHDB
    EXEC
    SWAPDB 0 1
    PING`)
  await statistics(t)
})

compat('expiry and eviction', async (t) => {
  const { reader, listener } = await tracking(t, 'NOLOOP')
  let messages = 0
  listener.redis.stream.on('data', () => messages++)
  await reader.run(`
    SET kept v
    GET kept
    MULTI
    SET k v PX 20
    GET k
    EXEC`)
  await t.until(() => messages > 0)
  await t.run(`
    CONFIG SET maxmemory-policy allkeys-random
    CONFIG SET maxmemory 1
    DBSIZE
    CONFIG SET maxmemory 0`)
  await listener.pushes()
})

compat('tracking-table-max-keys', async (t) => {
  const { reader, listener } = await tracking(t)
  await t.send('CONFIG SET tracking-table-max-keys 2')
  await reader.run(`
    MGET a b c d e
    PING`)
  await statistics(t)
  await listener.pushes(shape)
})

compat('a redirection that breaks', async (t) => {
  const { reader, id } = await tracking(t)
  await reader.send('GET a')
  await t.send(`CLIENT KILL ID ${id}`, undefined, 'CLIENT KILL')
  await t.send('SET a 1')
  await reader.pushes(shape)
  await t.see('flags', /flags=t\w*/.exec(String(await reader.quietly('CLIENT LIST')))[0])
})
