import { compat } from '../harness'

compat('keyPrefix', async (t) => {
  const redis = t.client({ keyPrefix: 'app:' })
  await redis.mset({ a: 1, b: 2 })
  await t.see('mget', redis.mget('a', 'b', 'c'))
  await t.see('in a transaction', redis.multi().rename('a', 'c').get('c').exec())
  await t.see('patterns are not prefixed', redis.keys('c'))
  await t.see('replies keep the prefix', redis.keys('app:c'))
  await t.send('~unordered KEYS *')
})

compat('Buffer variants', async (t) => {
  const key = Buffer.from([0x80, 0])
  await t.redis.set(key, Buffer.from([0xff, 0xfe, 13, 10]))
  await t.see('getBuffer', t.redis.getBuffer(key))
  await t.see('get', t.redis.get(key))
  await t.see('mgetBuffer', t.redis.mgetBuffer(key, 'missing'))
  await t.see('keysBuffer', t.redis.keysBuffer('*'))
  await t.see('in a transaction', t.redis.multi().getBuffer(key).get(key).exec())
})

compat('arguments that are not strings', async (t) => {
  await t.see('a Map', t.redis.mset(new Map([['m', 1.5]])))
  await t.see('null', t.redis.set('null', null as never))
  await t.see('text beyond ASCII', t.redis.set('é', '😀'))
  await t.see('a list', t.redis.mget(['m', 'null', 'é']))
})

compat('stringNumbers', async (t) => {
  await t.see('incrby', t.client({ stringNumbers: true }).incrby('n', '9007199254740993'))
})

compat('pipelines', async (t) => {
  await t.see('chained', t.redis.pipeline().set('k', 'v').incr('k').get('k').exec())
  await t.see(
    'from a list',
    t.redis
      .pipeline([
        ['incr', 'n'],
        ['get', 'n'],
      ])
      .exec(),
  )
  await t.see('empty', t.redis.pipeline().exec())
  const long = t.redis.pipeline()
  for (let i = 0; i < 3000; i++) long.incr('long')
  await t.see('the end of a long one', (await long.exec())!.slice(-2))
})

compat('multi()', async (t) => {
  await t.see('a run-time error', t.redis.multi().set('k', 'v').incr('k').get('k').exec())
  await t.see('a queueing error', t.redis.multi().call('get').set('k', 'w').exec())
  await t.redis.watch('k')
  await t.client().set('k', 'other')
  await t.see('a tripped watch', t.redis.multi().get('k').exec())
  await t.see('unpipelined', Promise.all([t.redis.multi({ pipeline: false }), t.redis.get('k'), t.redis.exec()]))
})

compat('multi() inside a pipeline', async (t) => {
  const pipeline = t.redis.pipeline().get('k')
  pipeline.multi().set('k', 'v').get('k').exec()
  await t.see('replies', pipeline.get('k').exec())
})

compat('call()', async (t) => {
  await t.see('call', t.redis.call('SET', 'k', 'v', 'EX', 100))
  await t.see('with a list', t.redis.call('mget', ['k', 'missing']))
  await t.see('callBuffer', t.redis.callBuffer('get', 'k'))
  await t.see('unknown', t.redis.call('nonsense', 'a'))
})

compat('scanStream', async (t) => {
  await t.redis.mset(Object.fromEntries(Array.from({ length: 30 }, (_, i) => [`${i % 3 ? 'a' : 'b'}:${i}`, i])))
  const keys = async (stream: AsyncIterable<unknown[]>) => {
    const found = new Set<string>()
    for await (const batch of stream) for (const key of batch) found.add(String(key))
    return [...found].sort()
  }
  await t.see('match', keys(t.redis.scanStream({ match: 'b:*', count: 4 })))
  await t.see('type', keys(t.redis.scanStream({ type: 'list' })))
  await t.see('as buffers', keys(t.redis.scanBufferStream({ match: 'a:1?' })))
})

compat('duplicate()', async (t) => {
  const redis = t.client({ db: 2, keyPrefix: 'p:' })
  await redis.set('k', 'v')
  const [same, other] = [redis.duplicate(), redis.duplicate({ db: 3 })]
  try {
    redis.disconnect()
    await t.see('same options', same.get('k'))
    await t.see('another database', other.get('k'))
  } finally {
    same.disconnect()
    other.disconnect()
  }
})

compat('auto-pipelining', async (t) => {
  const redis = t.client({ enableAutoPipelining: true, autoPipeliningIgnoredCommands: ['echo'] })
  await t.see('options', [redis.options.enableAutoPipelining, redis.options.autoPipeliningIgnoredCommands])
  await t.see('replies', Promise.allSettled([redis.set('k', 'v'), redis.incr('k'), redis.getBuffer('k')]))
  await t.see('queue size', redis.autoPipelineQueueSize)
})

compat('callbacks', async (t) => {
  const calls: unknown[] = []
  const note = (...args: unknown[]) => calls.push(args)
  const reply = t.redis.set('k', 'v', note)
  calls.push('returned')
  await t.see('the promise as well', reply)
  await t.redis.incr('k', note).catch(() => undefined)
  await t.redis.pipeline().get('k', note).exec(note)
  await t.redis.multi().get('k', note).exec(note)
  await t.see('calls', calls)
})

compat('message events', async (t) => {
  const redis = t.client()
  const events: unknown[] = []
  for (const event of ['message', 'messageBuffer', 'pmessage', 'pmessageBuffer']) {
    redis.on(event, (...args) => events.push([event, ...args]))
  }
  await t.see('subscribe', redis.subscribe('a', 'b'))
  await t.see('psubscribe', redis.psubscribe('a*'))
  await t.see('a command while subscribed', redis.get('k'))
  await t.send('PUBLISH a hello')
  await redis.ping()
  await t.see('events', events)
})
