// Which addresses are real. Each real server here is a listener of the test's own, in front of a private Server.
import { connect as dial, createServer } from 'node:net'
import RealRedis from 'ioredis'
import { Cluster, configure, getCluster, getSentinelGroup, getServer, Redis, Server } from '../../lib'

const cleanUps: (() => unknown)[] = []
let warn: jest.SpyInstance

beforeEach(() => void (warn = jest.spyOn(console, 'warn').mockImplementation(() => {})))

afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp()
  configure({ passthrough: [], unknownAddresses: 'create' })
  warn.mockRestore()
})

function closing(client) {
  cleanUps.push(() => client.disconnect())
  return client.on('error', () => {})
}

/** A server that only the network leads to, since the double does not know its port. */
async function realServer() {
  const server = new Server()
  const inner = await server.listen()
  const proxy = createServer((socket) => {
    socket.on('error', () => {})
    socket.pipe(dial(inner.port, '127.0.0.1').on('error', () => {})).pipe(socket)
  })
  await new Promise<void>((resolve) => proxy.listen(0, '127.0.0.1', resolve))
  cleanUps.push(() => Promise.all([inner.close(), proxy.close()]))
  return { server, port: (proxy.address() as { port: number }).port }
}

test.each([
  ['a port', (port) => port],
  ['host:port', (port) => `LOCALHOST:${port}`],
  ['a URL', (port) => `redis://me:pw@127.0.0.1:${port}/2`],
  ['any port of a host', () => '127.0.0.1:*'],
])('%s in passthrough is reached over the network, with no warning', async (_, entry) => {
  const { server, port } = await realServer()
  configure({ passthrough: [entry(port)] })
  const redis = closing(new Redis(port, '127.0.0.1'))
  await redis.set('k', 'real')
  expect(await closing(redis.duplicate()).get('k')).toBe('real')
  expect(await closing(new RealRedis(port, '127.0.0.1')).get('k')).toBe('real')
  expect([server.dump(), getServer(port).dump()]).toEqual([{ k: 'real' }, {}])
  expect(() => redis.server).toThrow("'passthrough' lists its address")
  expect(await new Redis(port, 'elsewhere').get('k')).toBeNull()
  expect(warn).not.toHaveBeenCalled()
})

test("the application's own Connector is used at a real address, and only there", async () => {
  const { server, port } = await realServer()
  const connects = jest.fn()
  class Connector extends RealRedis.AbstractConnector {
    async connect() {
      connects()
      return (this.stream = dial(port, '127.0.0.1'))
    }
  }
  configure({ passthrough: ['tunnel:1'] })
  const inMemory = new Redis({ Connector })
  await inMemory.set('where', 'memory')
  expect(connects).not.toHaveBeenCalled()
  await closing(inMemory.duplicate({ host: 'tunnel', port: 1 })).set('where', 'network')
  expect([inMemory.server.dump(), server.dump()]).toEqual([{ where: 'memory' }, { where: 'network' }])
})

test('the nodes that a real cluster names are real for that client alone', async () => {
  const cluster = getCluster('served:7000', { replicas: 0 })
  const { listeners, close } = await cluster.listen()
  cleanUps.push(close)
  configure({ passthrough: [listeners[0].port] })
  const dnsLookup = (_, done) => done(null, '127.0.0.1')
  const redis = closing(new Cluster([{ host: 'alias', port: listeners[0].port }], { dnsLookup }))
  await Promise.all([redis.subscribe('news'), ...['a', 'b', 'c'].map((key) => redis.set(key, 1))])
  const streams = [...redis.nodes(), redis.subscriber.getInstance()].map(({ stream }) => stream.constructor.name)
  expect(streams).toEqual(Array(4).fill('Socket'))
  const stranger = new Redis(listeners[1].port)
  await stranger.ping()
  expect(stranger.stream.constructor.name).toBe('MemorySocket')
})

test('real sentinels lead to the primary that they name', async () => {
  const group = getSentinelGroup('served', { sentinels: 2 })
  const { listeners, close } = await group.listen()
  cleanUps.push(close)
  const { port } = listeners.at(-1)!
  configure({ passthrough: [port] })
  const redis = closing(new Redis({ sentinels: [{ host: '127.0.0.1', port }], name: 'served' }))
  await redis.set('k', 1)
  expect([redis.stream.constructor.name, group.primary.dump()]).toEqual(['Socket', { k: '1' }])
  expect(warn).not.toHaveBeenCalled()
})

test('a client that dials the network gets one warning, which names the address and the cures', async () => {
  const { port } = await realServer()
  for (let i = 0; i < 2; i++) await closing(new RealRedis(port, '127.0.0.1')).ping()
  expect(warn.mock.calls).toEqual([
    [expect.stringMatching(`to 127.0.0.1:${port} over .*ioredis-double/jest.*passthrough: \\["127.0.0.1:${port}"\\]`)],
  ])
})

test("a server's own listener, and connections that are not a Redis client's, get none", async () => {
  const listener = await new Server().listen()
  cleanUps.push(listener.close)
  await closing(new RealRedis(listener.port, '127.0.0.1')).ping()
  const socket = dial({ port: (await realServer()).port, host: '127.0.0.1' }).end('PING\r\n')
  await new Promise((resolve) => socket.resume().on('close', resolve))
  expect(warn).not.toHaveBeenCalled()
})

describe("unknownAddresses: 'refuse'", () => {
  beforeEach(() => configure({ unknownAddresses: 'refuse' }))
  const firstError = (client) => new Promise((resolve) => closing(client).once('error', resolve))

  test('refuses an address until a server is there', async () => {
    const redis = new Redis(4001, { retryStrategy: () => 1 })
    expect(await firstError(redis)).toMatchObject({ code: 'ECONNREFUSED', port: 4001 })
    getServer(4001).load({ k: 'v' })
    expect(await redis.get('k')).toBe('v')
  })

  test('knows the default address, private servers, and groups that the test has named', async () => {
    getCluster('known:7000')
    getSentinelGroup('known')
    const clients = [
      new Redis(),
      new Redis({ port: 4002, server: new Server() }),
      new Cluster([{ host: 'known', port: 7000 }]),
      new Redis({ sentinels: [{ host: 'watcher', port: 26379 }], name: 'known' }),
    ]
    expect(await Promise.all(clients.map((client) => closing(client).ping()))).toEqual(Array(4).fill('PONG'))
  })

  test('refuses unknown clusters and sentinels', async () => {
    const watched = new Redis({ sentinels: [{ host: 'nobody', port: 26400 }], name: 'nobody' })
    expect(await firstError(watched)).toMatchObject({ code: 'ECONNREFUSED', port: 26400 })
    const cluster = new Cluster([{ host: 'nobody', port: 7000 }])
    expect(await firstError(cluster)).toMatchObject({ message: 'Failed to refresh slots cache.' })
  })
})

test.each([
  { passthrough: 'localhost:6379' },
  { passthrough: ['localhost:99999'] },
  { passthrough: ['*:6379'] },
  { passthrough: [''] },
  { passthrough: [{ port: 1 }] },
  { unknownAddresses: true },
  { intercept: ['redis'] },
])('configure(%j) is refused', (given) => {
  expect(() => configure(given as never)).toThrow(`'${Object.keys(given)[0]}' must be`)
})
