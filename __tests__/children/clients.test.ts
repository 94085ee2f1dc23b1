// The clients of a child find what the parent's own would.
import { text } from 'node:stream/consumers'
import { join } from 'node:path'
import { double, root, startPuppet, useTrap } from './support'

const { configure, getCluster, getSentinelGroup, getServer, resetAll } = double
const [trap, nodeTrap, firstTrap, mappedTrap, sentinelTrap, unusedTrap] = Array.from({ length: 6 }, useTrap)

let run: ReturnType<typeof startPuppet>

beforeAll(() => {
  configure({ intercept: ['child-processes'] })
  getCluster(nodeTrap.port)
  run = startPuppet()
})

afterEach(async () => {
  jest.useRealTimers()
  await run(() => globalThis.redis?.disconnect())
  configure({ passthrough: [], unknownAddresses: 'create' })
  resetAll()
})

describe.each(['ioredis', 'ioredis5', 'ioredis4', 'iovalkey'])('%s', (library) => {
  test("uses the parent's server with production's credentials and TLS, and its bytes arrive whole", async () => {
    const server = getServer(trap.port)
    const bytes = Buffer.alloc(300_000, Buffer.from([0, 10, 13, 255]))
    server.call('SELECT', 2)
    server.call('SET', 'bytes', bytes)
    await run(
      async (library, port) => {
        const redis = (globalThis.redis = new (require(library))(`rediss://app:sécret@127.0.0.1:${port}/2`))
        await redis.set('copy', await redis.getBuffer('bytes'))
      },
      library,
      trap.port,
    )
    expect(server.callBuffer('GET', 'copy').equals(bytes)).toBe(true)
    expect(server.history().map(({ command }) => command)).toEqual(['get', 'set'])
  })

  test("uses the parent's cluster, through natMap and to subscribe", async () => {
    await run(
      async (library, port, mappedPort, nodes) => {
        const natMap = { [nodes[1]]: { host: '127.0.0.1', port: mappedPort } }
        const redis = (globalThis.redis = new (require(library).Cluster)([{ host: 'localhost', port }], { natMap }))
        for (const key of ['a', 'b', 'c']) await redis.set(key, key)
        globalThis.message = new Promise((resolve) => redis.on('message', (_, message) => resolve(message)))
        await redis.subscribe('news')
      },
      library,
      nodeTrap.port,
      mappedTrap.port,
      getCluster(nodeTrap.port).servers.map(({ endpoint }) => `${endpoint.host}:${endpoint.port}`),
    )
    const { servers } = getCluster(nodeTrap.port)
    expect(servers.slice(0, 3).map((server) => server.dump())).toEqual([{ b: 'b' }, { c: 'c' }, { a: 'a' }])
    servers[0].call('PUBLISH', 'news', 'hello')
    expect(await run(() => globalThis.message)).toBe('hello')
  })

  test("follows the parent's sentinels through a failover", async () => {
    await run(
      (library, port) => {
        globalThis.redis = new (require(library))({ name: 'main', sentinels: [{ host: '127.0.0.1', port }] })
        return globalThis.redis.set('k', 1)
      },
      library,
      sentinelTrap.port,
    )
    const promoted = getSentinelGroup('main').failover()
    expect(await run(() => globalThis.redis.incr('k'))).toBe(2)
    expect(promoted.history({ command: 'incr' })).toHaveLength(1)
  })
})

test("the Cluster of ioredis 4 is caught as a child's first client", async () => {
  const set = (port) => new (require('ioredis4').Cluster)([{ host: '127.0.0.1', port }]).set('k', 'v')
  expect(await startPuppet('thread')(set, firstTrap.port)).toBe('OK')
  expect(getCluster(firstTrap.port).serverFor('k').call('GET', 'k')).toBe('v')
})

test("a child's preferredSlaves chooses among the parent's replicas", async () => {
  const { replicas } = getSentinelGroup('wide', { replicas: 3 })
  await run((port) => {
    const options = { name: 'wide', role: 'slave', preferredSlaves: (all) => all[2] }
    return (globalThis.redis = new (require('ioredis'))({ ...options, sentinels: [{ port }] })).get('k')
  }, sentinelTrap.port)
  expect(replicas.map((replica) => replica.history().length)).toEqual([0, 0, 1])
})

test("the clock, faults, reset and outages are the parent's, under its fake timers too", async () => {
  jest.useFakeTimers()
  const server = getServer(trap.port)
  const inNewChild = startPuppet('thread')
  const send = (...argv) => inNewChild((argv) => globalThis.redis.call(...argv), argv)
  await inNewChild((port) => void (globalThis.redis = new (require('ioredis'))(port).on('error', () => {})), trap.port)

  await send('SET', 'k', 'v', 'EX', 60)
  jest.advanceTimersByTime(59_000)
  expect(await send('PTTL', 'k')).toBe(1000)
  server.faults.fail({ command: 'get' }, 'ERR injected')
  await expect(send('GET', 'k')).rejects.toThrow('ERR injected')
  resetAll()
  expect(await send('GET', 'k')).toBe(null)

  await inNewChild(() => void (globalThis.error = new Promise((resolve) => globalThis.redis.once('error', resolve))))
  server.stop()
  expect(await inNewChild(async () => (await globalThis.error).message)).toBe(
    `connect ECONNREFUSED 127.0.0.1:${trap.port}`,
  )
  server.start()
  expect(await send('PING')).toBe('PONG')
})

test('a password that the server has is checked', async () => {
  getServer(trap.port).call('CONFIG', 'SET', 'requirepass', 'right')
  const ping = (port) =>
    (globalThis.redis = new (require('ioredis'))(port, { password: 'wrong' })).on('error', () => {}).ping()
  await expect(run(ping, trap.port)).rejects.toThrow('WRONGPASS')
})

test("unknownAddresses: 'refuse' holds for a server, a sentinel group and a cluster", async () => {
  configure({ unknownAddresses: 'refuse' })
  const messages = await run((port) => {
    const Redis = require('ioredis')
    const nodes = [{ host: '127.0.0.1', port }]
    const clients = [
      new Redis(port, { retryStrategy: null }),
      new Redis({ name: 'none', sentinels: nodes, retryStrategy: null }),
      new Redis.Cluster(nodes, { clusterRetryStrategy: null }),
    ]
    return Promise.all(
      clients.map((each) => new Promise((resolve) => each.on('error', (error) => resolve(error.message)))),
    )
  }, unusedTrap.port)
  const refused = `connect ECONNREFUSED 127.0.0.1:${unusedTrap.port}`
  expect(messages).toEqual([refused, refused, 'Failed to refresh slots cache.'])
})

test('an address that passthrough lists is real in the child, with no warning', async () => {
  configure({ passthrough: [unusedTrap.port] })
  const inNewChild = startPuppet('process', { silent: true })
  const dial = (port) => new (require('ioredis'))(port, { retryStrategy: null }).on('error', () => {}).ping()
  await expect(inNewChild(dial, unusedTrap.port)).rejects.toThrow('Connection is closed')
  expect(unusedTrap.arrivals--).toBe(1)
  inNewChild.child.disconnect()
  expect(await text(inNewChild.child.stderr)).toBe('')
})

test("a child that loads the double, its register entry and a project's settings still uses the parent", async () => {
  const env = { IOREDIS_DOUBLE: JSON.stringify({ passthrough: [trap.port], intercept: ['child-processes'] }) }
  const inNewChild = startPuppet('process', {
    execArgv: ['--require', join(root, 'dist/register.js')],
    env,
    silent: true,
  })
  const results = await inNewChild(async (port) => {
    const { Redis, Server, getServer } = require('../../dist')
    getServer(port).call('SET', 'n', 100)
    const clients = [new Redis(port), new (require('ioredis'))(port), new Redis({ server: new Server() })]
    const counts: unknown[] = []
    for (const client of clients) counts.push(await client.incr('n'))
    for (const client of clients) client.disconnect()
    return [
      ...counts,
      await Promise.resolve()
        .then(() => clients[0].server)
        .catch(String),
    ]
  }, trap.port)
  expect(results).toEqual([1, 2, 1, expect.stringContaining("this client's server is in the parent")])
  expect(getServer(trap.port).call('GET', 'n')).toBe('2')
  inNewChild.child.disconnect()
  expect(await text(inNewChild.child.stderr)).toMatch(/^ioredis-double: this child has a server of its own at .*\n$/)
})
