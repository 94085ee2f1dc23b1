import { compat } from '../harness'

compat('channels', async (t) => {
  const subscriber = await t.session()
  await subscriber.run(`
    UNSUBSCRIBE
    SUBSCRIBE a b a
    SUBSCRIBE "\\xff"`)
  await t.run(`
    PUBLISH a one
    PUBLISH c two
    PUBLISH "\\xff" "\\x00\\x80"`)
  await subscriber.pushes()
  await subscriber.run(`
    UNSUBSCRIBE a none
    UNSUBSCRIBE b
    UNSUBSCRIBE
    GET k`)
  await t.send('PUBLISH a three')
})

compat('patterns', async (t) => {
  const subscriber = await t.session()
  await subscriber.run(`
    PUNSUBSCRIBE
    PSUBSCRIBE news.*
    SUBSCRIBE news.a/b`)
  await t.run(`
    PUBLISH news.a/b one
    PUBLISH other two
    PUBLISH news. three`)
  await subscriber.pushes()
  await subscriber.run(`
    PUNSUBSCRIBE news.*
    PSUBSCRIBE *`)
  await t.send('PUBLISH "" four')
  await subscriber.pushes()
})

compat('shard channels', async (t) => {
  const subscriber = await t.session()
  await subscriber.run(`
    SUNSUBSCRIBE
    SSUBSCRIBE a b
    SUBSCRIBE a`)
  await t.run(`
    SPUBLISH a one
    PUBLISH b two`)
  await subscriber.pushes()
  await subscriber.run(`
    SUNSUBSCRIBE a
    SUNSUBSCRIBE b`)
})

compat('PUBSUB', async (t) => {
  const [first, second] = [await t.session(), await t.session()]
  await first.run(`
    SUBSCRIBE a1 b1
    PSUBSCRIBE p* q*
    SSUBSCRIBE s1`)
  await second.run(`
    SUBSCRIBE a1
    PSUBSCRIBE p*`)
  await t.run(`
    ~unordered PUBSUB CHANNELS
    PUBSUB CHANNELS a*
    PUBSUB CHANNELS a b
    PUBSUB NUMSUB
    PUBSUB NUMSUB a1 b1 s1
    PUBSUB NUMPAT
    PUBSUB SHARDCHANNELS
    PUBSUB SHARDCHANNELS x*
    PUBSUB SHARDNUMSUB s1 a1
    PUBSUB nosuch
    PUBSUB`)
  await first.send('QUIT')
  await t.run(`
    PUBSUB NUMSUB a1 b1
    PUBSUB NUMPAT
    PUBSUB SHARDCHANNELS`)
})

compat(
  'commands while subscribed',
  `SUBSCRIBE a
   PING
   PING hello
   GET k
   PUBLISH a self
   PING`,
)

compat("ioredis's message events", async (t) => {
  const subscriber = t.client()
  const seen: unknown[] = []
  for (const event of ['message', 'messageBuffer', 'pmessage', 'smessage']) {
    subscriber.on(event, (...args) => seen.push([event, ...args]))
  }
  await t.see(
    'counts',
    Promise.all([subscriber.subscribe('é'), subscriber.psubscribe('*'), subscriber.ssubscribe('s')]),
  )
  await t.run(`
    PUBLISH é ü
    SPUBLISH s x`)
  await subscriber.ping()
  await t.see('events', seen)
})

compat('notify-keyspace-events chooses the channels and the classes', async (t) => {
  const subscriber = await t.session()
  await subscriber.send('PSUBSCRIBE __key*')
  for (const classes of ['""', 'KE', 'A', 'KA', 'Eg', 'KE$', 'En', 'Km', 'AKEnm', 'g$lshzxetdKE', 'q']) {
    await t.run(`
      CONFIG SET notify-keyspace-events ${classes}
      CONFIG GET notify-keyspace-events`)
    await t.run(`
      SELECT 2
      SET k 1
      DEL k
      GET k`)
    await subscriber.pushes()
  }
})

compat('expired arrives without anyone reading the key', async (t) => {
  const subscriber = await t.session()
  await t.send('CONFIG SET notify-keyspace-events Ex')
  await subscriber.send('SUBSCRIBE __keyevent@0__:expired')
  const message = new Promise((resolve) => subscriber.redis.once('message', (...args) => resolve(args)))
  await t.send('SET k v PX 20')
  await t.see('message', message)
})
