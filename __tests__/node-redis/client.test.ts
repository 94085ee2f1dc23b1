import { EventEmitter, once } from 'node:events'
import http from 'node:http'
import net, { type AddressInfo } from 'node:net'
import { close, double, load, newHost, next, track, trap } from './support'

const { configure, getServer, resetAll, Redis, Server } = double

describe.each([4, 5, 6])('node-redis %i', (major) => {
  const redis = load(major)
  const create = (options = {}) => track(redis.createClient({ url: trap.url, ...options }))
  const connect = (options = {}) => create(options).connect()
  const server = () => getServer(trap.port)

  test('shares a server with ioredis, its clock and its history', async () => {
    const client = await connect({ name: 'app', database: 2 })
    await client.set('k', 'v', { EX: 10 })
    const other = new Redis({ port: trap.port, db: 2 })
    expect(await other.get('k')).toBe('v')
    other.disconnect()
    server().clock.advance(10_001)
    expect(await client.get('k')).toBeNull()
    const seen = server().history()
    expect(seen.map(({ command }) => command)).toEqual(['set', 'get', 'get'])
    expect(seen[0]).toMatchObject({ clientName: 'app', db: 2 })
  })

  test('has transactions, pub/sub on a duplicate, and binary values', async () => {
    const client = await connect()
    const subscriber = await track(client.duplicate()).connect()
    const heard = jest.fn()
    await subscriber.subscribe('news', heard, true)
    const bytes = Buffer.from([0, 255, 13, 10])
    expect(await client.multi().incr('n').publish('news', bytes).exec()).toEqual([1, 1])
    await subscriber.unsubscribe('news')
    expect(heard.mock.calls).toEqual([[bytes, Buffer.from('news')]])
  })

  test('blocks on a connection of a pool', async () => {
    const client = await connect()
    const pool = major === 4 ? undefined : await track(redis.createClientPool({ url: trap.url })).connect()
    const popped = pool ? pool.blPop('jobs', 0) : client.executeIsolated((own) => own.blPop('jobs', 0))
    await client.rPush('jobs', ['a', 'b'])
    expect(await popped).toEqual({ key: 'jobs', element: 'a' })
    expect(pool ?? client).toHaveRedisValue('jobs', ['b'])
  })

  test('faults strike its commands, and spare its handshake', async () => {
    server().faults.fail({}, 'OOM no room')
    const client = await connect({ database: 1 })
    await expect(client.get('k')).rejects.toThrow('OOM no room')
  })

  test('reconnects after an outage, with its database and subscriptions', async () => {
    const client = await connect({ database: 3, socket: { reconnectStrategy: 1 } })
    const heard = new EventEmitter()
    const subscriber = await track(client.duplicate()).connect()
    await subscriber.subscribe('news', (message) => heard.emit('message', message))
    server().stop()
    await next(client, 'error')
    expect(await next(client, 'error')).toMatchObject({ code: 'ECONNREFUSED' })
    const queued = client.incr('n')
    server().start()
    await Promise.all([queued, next(subscriber, 'ready')])
    expect(server().inspect('n', { db: 3 }).value).toBe('1')
    expect((await Promise.all([next(heard, 'message'), client.publish('news', 'back')]))[0]).toBe('back')
  })

  test('its scripts outlast a reset while it lives, through a reconnection too', async () => {
    const client = await connect({ socket: { reconnectStrategy: 1 } })
    const hash = await client.scriptLoad(`return ${major}`)
    server().call('client', 'kill', 'id', await client.clientId())
    await next(client, 'ready')
    resetAll()
    expect(server().call('script', 'exists', hash)).toEqual([1])
    await close(client)
    resetAll()
    expect(server().call('script', 'exists', hash)).toEqual([0])
  })

  describe('a command that a test did not await', () => {
    let client
    beforeAll(async () => (client = await redis.createClient({ url: trap.url }).connect()))
    afterAll(() => close(client))

    test('is sent', () => {
      void client.set('late', '1')
      expect(client).not.toHaveRedisValue('late')
    })

    test('does not reach the next test', async () => expect(await client.get('late')).toBeNull())
  })

  test("takes production's host, TLS and credentials", async () => {
    const host = newHost()
    const client = await connect({ url: `rediss://app:s%C3%A9cret@${host}:6380/4` })
    await client.set('k', 'v')
    expect(getServer(`${host}:6380`).inspect('k', { db: 4 }).value).toBe('v')
    await expect(client.auth({ username: 'app', password: 'guess' })).rejects.toThrow('WRONGPASS')
    expect(await client.auth({ username: 'app', password: 'sécret' })).toBe('OK')
  })

  test('a server with a password checks it', async () => {
    server().call('config', 'set', 'requirepass', 'right')
    await expect(connect({ password: 'wrong', socket: { reconnectStrategy: false } })).rejects.toThrow('WRONGPASS')
    expect(await (await connect({ password: 'right' })).ping()).toBe('PONG')
  })

  test('takes a socket path', async () => {
    const path = `${__dirname}/absent.sock`
    await (await connect({ url: undefined, socket: { path } })).set('k', 'v')
    expect(getServer(path)).toHaveRedisValue('k', 'v')
  })

  test.each([
    [{ port: 70_000 }, /port/i],
    [{ port: 0 }, /ECONNREFUSED/],
    [{ tls: true, cert: 'not one' }, /PEM/],
  ])('the settings %j fail as in Node', async (socket, error) => {
    const options = { url: undefined, socket: { port: trap.port, ...socket, reconnectStrategy: false } }
    await expect(connect(options)).rejects.toThrow(error)
  })

  test("'refuse' refuses it where no server is", async () => {
    configure({ unknownAddresses: 'refuse' })
    const options = { url: `redis://${newHost()}`, socket: { reconnectStrategy: false } }
    await expect(connect(options)).rejects.toMatchObject({ code: 'ECONNREFUSED' })
    getServer(options.url)
    expect(await (await connect(options)).ping()).toBe('PONG')
  })

  test('passthrough leaves it on the network', async () => {
    const listener = await new Server().listen({ port: 0 })
    configure({ passthrough: [listener.port] })
    const connections = jest.spyOn(net.Socket.prototype, 'connect')
    const client = await connect({ url: `redis://127.0.0.1:${listener.port}` })
    expect(connections).toHaveBeenCalledTimes(1)
    connections.mockRestore()
    expect(() => expect(client).toHaveRedisValue('k')).toThrow('an in-memory client')
    await close(client)
    await listener.close()
  })

  test('a request that it sets off is a real one', async () => {
    const web = http.createServer((_, response) => response.end()).listen(0, '127.0.0.1')
    await once(web, 'listening')
    const { port } = web.address() as AddressInfo
    const status = new Promise((resolve) => {
      const get = () => http.get({ host: '127.0.0.1', port, agent: false }, (r) => resolve(r.resume().statusCode))
      void create().on('connect', get).connect()
    })
    expect(await status).toBe(200)
    web.close()
  })

  test('the matchers follow its database, before it connects and after it closes', async () => {
    server().load({ k: 'zero' })
    const client = create()
    expect(client).toHaveRedisValue('k', 'zero')
    await client.connect()
    await client.select(5)
    await client.set('k', 'five', { PX: 5000 })
    await client.quit()
    expect(client).toHaveRedisValue('k', 'five')
    expect(client).toHaveReceivedRedisCommand('set', ['k', 'five', 'PX', '5000'])
  })

  test('works when it was made before the setting', async () => {
    configure({ intercept: [] })
    const client = create()
    configure({ intercept: ['node-redis'] })
    jest.useFakeTimers()
    expect(await (await client.connect()).incr('n')).toBe(1)
  })

  test.each([{}, { legacyFakeTimers: true }])('needs no timer under the fakes %j', async (options) => {
    const earlier = await connect()
    const sent = earlier.incr('n')
    jest.useFakeTimers(options)
    const { setImmediate: fake } = globalThis
    const client = await connect()
    expect(await Promise.all([sent, client.multi().incr('n').exec(), earlier.incr('n')])).toEqual([1, [2], 3])
    await client.subscribe('news', () => undefined)
    await client.unsubscribe('news')
    if (major > 4) await client.reset()
    expect(await client.quit()).toBe('OK')
    expect(setImmediate).toBe(fake)
    jest.useRealTimers()
    expect(await earlier.incr('n')).toBe(4)
  })

  test("leaves the application's setImmediate to the fakes", async () => {
    jest.useFakeTimers()
    const client = await connect()
    const task = jest.fn()
    if (client.isReady) setImmediate(task)
    await client.ping()
    expect(task).not.toHaveBeenCalled()
    jest.advanceTimersByTime(0)
    expect(task).toHaveBeenCalled()
  })

  test('fake timers expire its keys', async () => {
    jest.useFakeTimers()
    const client = await connect()
    await client.set('k', 'v', { EX: 60 })
    jest.advanceTimersByTime(60_001)
    expect(await client.get('k')).toBeNull()
  })

  if (major === 4) return

  test.each([2, 3])('speaks RESP%i', async (RESP) => {
    const client = await connect({ RESP })
    await client.hSet('h', { a: '1' })
    expect({ ...(await client.hGetAll('h')) }).toEqual({ a: '1' })
    expect(await client.clientInfo()).toMatchObject({ resp: RESP })
  })

  test('caches on its side until the key changes', async () => {
    const client = await connect({ RESP: 3, clientSideCache: {} })
    server().load({ k: 'old' })
    expect([await client.get('k'), await client.get('k')]).toEqual(['old', 'old'])
    expect(server().history({ command: 'get' })).toHaveLength(1)
    await (await connect()).set('k', 'new')
    expect(await client.get('k')).toBe('new')
  })

  test('takes credentials from a provider', async () => {
    const credentials = async () => ({ username: 'app', password: 'token' })
    const client = await connect({ credentialsProvider: { type: 'async-credentials-provider', credentials } })
    expect(await client.ping()).toBe('PONG')
  })

  test('socketTimeout ends a wait for a reply', async () => {
    jest.useFakeTimers()
    const client = await connect({ socket: { socketTimeout: 1000 } })
    const outcome = client.blPop('jobs', 0).catch((error) => error)
    await jest.advanceTimersByTimeAsync(0)
    await jest.advanceTimersByTimeAsync(999)
    expect(client.isReady).toBe(true)
    await jest.advanceTimersByTimeAsync(1)
    expect(await outcome).toBeInstanceOf(redis.SocketTimeoutError)
  })
})

test('the matchers know of keyPrefix', async () => {
  const client = await track(load(6).createClient({ url: trap.url, keyPrefix: 'app:' })).connect()
  await client.set('k', 'v')
  expect(getServer(trap.port)).toHaveRedisValue('app:k', 'v')
  expect(client).toHaveRedisValue('k', 'v')
  expect(client).toHaveReceivedRedisCommand('set', ['k', 'v'])
})

test('a client and its hooks outlive jest.resetModules()', async () => {
  const rootNodes = [{ url: `redis://${newHost()}` }]
  const [client, cluster] = [
    await track(load(4).createClient({ url: trap.url })).connect(),
    track(load(4).createCluster({ rootNodes })),
  ]
  jest.resetModules()
  require('../../dist/index.js').configure({ intercept: ['node-redis'] })
  await cluster.connect()
  for (const each of [client, cluster]) {
    await each.set('k', 'v')
    expect(each).toHaveRedisValue('k', 'v')
  }
})

test('a client with other internals gets an error that names the cause', async () => {
  class RedisSocket {
    #createSocket() {
      return net.createConnection({ host: '127.0.0.1', port: trap.port })
    }
    connect = () => this.#createSocket()
  }
  const socket = new RedisSocket().connect()
  await once(socket, 'connect')
  const [error] = await once(socket.on('data', jest.fn()), 'error')
  expect(error.message).toMatch(/^ioredis-double cannot serve this client of node-redis: its socket/)
})
