import Redis, { getServer, Server } from '../../lib'

describe('constructor forms', () => {
  const forms: [unknown[], object][] = [
    [[], { host: 'localhost', port: 6379 }],
    [[6380], { port: 6380 }],
    [[6380, 'cache'], { host: 'cache', port: 6380 }],
    [['/run/redis.sock'], { path: '/run/redis.sock' }],
    [['cache:6381'], { host: 'cache', port: 6381 }],
    [['redis://cache:6381/4'], { host: 'cache', port: 6381, db: 4 }],
    [['rediss://me:pw@cache?allowUsernameInURI=true'], { tls: true, username: 'me', password: 'pw' }],
    [[{ host: 'cache', port: '6382' }], { host: 'cache', port: 6382 }],
  ]

  test.each(forms)('%j', async (args, options) => {
    const redis = new Redis(...args)
    expect(redis.options).toMatchObject(options)
    expect(redis.server).toBe(getServer(options.tls ? 'cache' : options))
    expect(await redis.ping()).toBe('PONG')
  })

  test.each(forms)('%j with a server', async (args) => {
    const server = new Server()
    const redis = new Redis(...args, { server })
    await redis.set('k', 'private')
    expect(await new Redis({ server, db: redis.options.db }).get('k')).toBe('private')
    expect(await new Redis(...args).get('k')).toBeNull()
  })

  test('createClient() and duplicate() build doubles', async () => {
    const redis = Redis.createClient(7001, 'made')
    await redis.set('k', 'v')
    expect(redis).toBeInstanceOf(Redis)
    expect(redis.duplicate()).toBeInstanceOf(Redis)
    expect(await redis.duplicate().get('k')).toBe('v')
    expect(await redis.duplicate({ port: 7002 }).get('k')).toBeNull()
  })

  test('bad input', () => {
    expect(() => new Redis(true)).toThrow('Invalid argument true')
    expect(() => new Redis({ server: 'cache' })).toThrow("the 'server' option must come from new Server()")
    expect(() => getServer(null)).toThrow('expected a port')
  })
})

describe('addresses', () => {
  test('clients of one address share a server', async () => {
    await new Redis(7010).set('k', 'v')
    for (const address of ['localhost:7010', 'redis://127.0.0.1:7010', 'redis://[::1]:7010']) {
      expect(await new Redis(address).get('k')).toBe('v')
    }
    expect(await new Redis(7011).get('k')).toBeNull()
    expect(await new Redis(7010, 'elsewhere').get('k')).toBeNull()
  })

  test('servers outlive jest.resetModules()', async () => {
    await new Redis(7012).set('k', 'v')
    jest.resetModules()
    const { Redis: Reloaded } = await import('../../lib')
    expect(Reloaded).not.toBe(Redis)
    expect(await new Reloaded(7012).get('k')).toBe('v')
    expect(await new Reloaded({ server: getServer(7012) }).get('k')).toBe('v')
  })

  test('many clients raise no listener warning', async () => {
    const clients = Array.from({ length: 50 }, () => new Redis(7013))
    await Promise.all(clients.map((redis) => redis.subscribe('news')))
    expect(await new Redis(7013).publish('news', 'hello')).toBe(50)
    // Node marks the list of listeners that it has warned about.
    const lists = clients.flatMap((redis) => [redis, redis.stream]).flatMap((emitter) => Object.values(emitter._events))
    expect(lists.filter((listeners) => listeners?.warned)).toEqual([])
  })
})

describe('credentials', () => {
  const production = { username: 'app', password: 'secret', tls: { servername: 'cache' } }
  const firstError = (redis) => new Promise((resolve) => redis.on('error', resolve)).finally(() => redis.disconnect())

  test.each([production, { password: 'secret' }])('%j is accepted quietly by an open server', async (options) => {
    const warn = jest.spyOn(console, 'warn')
    expect(await new Redis({ ...options, server: new Server() }).ping()).toBe('PONG')
    expect(warn).not.toHaveBeenCalled()
    warn.mockRestore()
  })

  test('they are checked once the server has a password', async () => {
    const server = new Server()
    await new Redis({ server }).config('SET', 'requirepass', 'right')
    expect(await new Redis({ server, password: 'right' }).ping()).toBe('PONG')
    expect((await firstError(new Redis({ server, password: 'wrong' }))).message).toMatch(/^WRONGPASS/)
    expect((await firstError(new Redis({ server, ...production }))).message).toMatch(/^WRONGPASS/)
    expect((await firstError(new Redis({ server }))).message).toMatch(/^NOAUTH/)
  })
})
