/* global redis -- from client.cjs */

test('a cache misses, fills and is invalidated', async () => {
  for (const id of [1, 2, 3]) {
    expect(await redis.get(`product:${id}`)).toBeNull()
    await redis.set(`product:${id}`, JSON.stringify({ id }), 'EX', 60)
    expect(JSON.parse(await redis.get(`product:${id}`))).toEqual({ id })
  }
  expect(await redis.ttl('product:1')).toBeGreaterThan(50)
  expect(await redis.del('product:1')).toBe(1)
  expect(await redis.mget('product:1', 'product:2')).toEqual([null, '{"id":2}'])
})

test('a session is kept until it is ended', async () => {
  await redis.hset('session:1', { user: 'u1', views: 0 })
  expect(await redis.expire('session:1', 1800)).toBe(1)
  for (const views of [1, 2, 3]) expect(await redis.hincrby('session:1', 'views', 1)).toBe(views)
  expect(await redis.hgetall('session:1')).toEqual({ user: 'u1', views: '3' })
  await redis.sadd('sessions:u1', 'session:1')
  expect(await redis.smembers('sessions:u1')).toEqual(['session:1'])
  await redis.del('session:1')
  expect(await redis.exists('session:1')).toBe(0)
})

test('a leaderboard ranks its players', async () => {
  for (let i = 0; i < 10; i++) expect(await redis.zadd('scores', i * 10, `player:${i}`)).toBe(1)
  expect(await redis.zincrby('scores', 100, 'player:0')).toBe('100')
  expect(await redis.zrevrange('scores', 0, 1, 'WITHSCORES')).toEqual(['player:0', '100', 'player:9', '90'])
  expect(await redis.zrevrank('scores', 'player:8')).toBe(2)
})

test('a queue gives its jobs in order', async () => {
  for (let i = 0; i < 6; i++) expect(await redis.lpush('jobs', `job:${i}`)).toBe(i + 1)
  for (let i = 0; i < 6; i++) expect(await redis.rpop('jobs')).toBe(`job:${i}`)
  expect(await redis.llen('jobs')).toBe(0)
})

test('a transaction moves credit', async () => {
  await redis.mset('credit:a', 100, 'credit:b', 0)
  for (const moved of [30, 60]) {
    expect(await redis.multi().decrby('credit:a', 30).incrby('credit:b', 30).exec()).toEqual([
      [null, 100 - moved],
      [null, moved],
    ])
  }
  expect(await redis.mget('credit:a', 'credit:b')).toEqual(['40', '60'])
})

test('a pipeline counts visits', async () => {
  const pipeline = redis.pipeline()
  for (let i = 0; i < 20; i++) pipeline.incr(`visits:${i % 4}`)
  expect(await pipeline.exec()).toHaveLength(20)
  expect(await redis.get('visits:0')).toBe('5')
})

test('a subscriber hears what is published', async () => {
  const subscriber = redis.duplicate()
  await subscriber.subscribe('news')
  for (const text of ['one', 'two', 'three']) {
    const heard = new Promise((resolve) => subscriber.once('message', (_, message) => resolve(message)))
    expect(await redis.publish('news', text)).toBe(1)
    expect(await heard).toBe(text)
  }
  await subscriber.unsubscribe('news')
  await subscriber.quit()
})

test('a script limits the rate', async () => {
  redis.defineCommand('allow', {
    numberOfKeys: 1,
    lua: `
      local count = redis.call('INCR', KEYS[1])
      if count == 1 then redis.call('PEXPIRE', KEYS[1], ARGV[2]) end
      if count > tonumber(ARGV[1]) then return 0 end
      return 1`,
  })
  for (const allowed of [1, 1, 1, 0, 0]) expect(await redis.allow('limit:u1', 3, 60_000)).toBe(allowed)
  expect(await redis.pttl('limit:u1')).toBeGreaterThan(50_000)
})
