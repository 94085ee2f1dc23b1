// node-redis in a child.
import { execFileSync } from 'node:child_process'
import { text } from 'node:stream/consumers'
import { double, root, startPuppet, useTrap } from './support'

const { configure, getCluster, getSentinelGroup, getServer, resetAll } = double
const [trap, nodeTrap, mappedTrap, sentinelTrap] = Array.from({ length: 4 }, useTrap)

beforeEach(() => configure({ intercept: ['child-processes', 'node-redis'] }))
afterEach(resetAll)

describe.each(['redis', 'redis5', 'redis4'])('%s', (library) => {
  let run: ReturnType<typeof startPuppet>

  if (library !== 'redis4') {
    test("a sentinel client, as the child's first, finds the parent's primary", async () => {
      await (run ??= startPuppet())(
        async (library, port) => {
          const options = { name: 'main', sentinelRootNodes: [{ host: '127.0.0.1', port }] }
          const sentinel = await require(library).createSentinel(options).connect()
          await sentinel.set('k', 'v')
          await sentinel.close()
        },
        library,
        sentinelTrap.port,
      )
      expect(getSentinelGroup('main').primary.dump()).toEqual({ k: 'v' })
    })
  }

  test("a cluster client finds the parent's nodes, through nodeAddressMap", async () => {
    const { servers } = getCluster(nodeTrap.port)
    await (run ??= startPuppet())(
      async (library, port, node, mappedPort) => {
        const nodeAddressMap = { [`${node.host}:${node.port}`]: { host: '127.0.0.1', port: mappedPort } }
        const cluster = require(library).createCluster({
          rootNodes: [{ socket: { host: '127.0.0.1', port } }],
          nodeAddressMap,
        })
        await cluster.connect()
        for (const key of ['a', 'b', 'c']) await cluster.set(key, key)
        await cluster.disconnect()
      },
      library,
      nodeTrap.port,
      servers[1].endpoint,
      mappedTrap.port,
    )
    expect(servers.slice(0, 3).map((server) => server.dump())).toEqual([{ b: 'b' }, { c: 'c' }, { a: 'a' }])
  })

  test('a client with credentials and TLS asks no DNS, outlives an outage, and ends when its parent has gone', async () => {
    const server = getServer(trap.port)
    const lookups = await (run ??= startPuppet())(
      async (library, port) => {
        let lookups = 0
        require('node:dns/promises').lookup = async () => (lookups++, { address: '127.0.0.1' })
        const client = require(library).createClient({ url: `rediss://app:secret@localhost:${port}` })
        globalThis.client = client
        globalThis.errorWith = (part) =>
          new Promise((resolve) =>
            client.on('error', (error) => error.message.includes(part) && resolve(error.message)),
          )
        globalThis.refused = globalThis.errorWith('ECONNREFUSED')
        globalThis.gone = globalThis.errorWith('gone')
        await client.connect()
        await client.set('k', 'v'.repeat(300_000))
        return lookups
      },
      library,
      trap.port,
    )
    expect([lookups, server.call('STRLEN', 'k')]).toEqual([0, 300_000])

    server.stop()
    expect(await run(() => globalThis.refused)).toBe(`connect ECONNREFUSED 127.0.0.1:${trap.port}`)
    server.start()
    expect(await run(async () => (await globalThis.client.get('k')).length)).toBe(300_000)

    configure({ intercept: [] })
    expect(await run(() => globalThis.gone)).toContain("the parent's in-memory servers are gone")
    await expect(run(() => globalThis.client.ping())).rejects.toThrow('The client is closed')
    await expect(run(() => globalThis.client.connect())).rejects.toThrow('servers are gone')
  })
})

test.each([
  ['client', (port) => `require('redis4').createClient({ socket: { port: ${port} } })`],
  [
    'sentinel client',
    (port) =>
      `require('redis').createSentinel({ name: 'main', sentinelRootNodes: [{ host: '127.0.0.1', port: ${port} }] })`,
  ],
])('a %s whose parent is blocked fails at once, and says why', (_, client) => {
  const program = `${client(trap.port)}.on('error', () => {}).connect().catch(String).then(console.log)`
  const printed = execFileSync(process.execPath, ['-e', program], { cwd: root, encoding: 'utf8', timeout: 20_000 })
  expect(printed).toContain('started it with spawnSync, execSync or execFileSync')
})

test('if the parent does not intercept it, it uses the network with a warning, over TLS too', async () => {
  configure({ intercept: ['child-processes'] })
  const run = startPuppet('process', { silent: true })
  const dial = (port) => {
    const socket = { host: '127.0.0.1', port, tls: true, reconnectStrategy: false }
    return require('redis4')
      .createClient({ socket })
      .on('error', () => {})
      .connect()
  }
  await expect(run(dial, trap.port)).rejects.toThrow(/TLS|ECONNRESET/)
  expect(trap.arrivals--).toBe(1)
  run.child.disconnect()
  expect((await text(run.child.stderr)).match(/ioredis-double: .*/g)).toEqual([
    expect.stringMatching(`127.0.0.1:${trap.port} .*intercept: \\['child-processes', 'node-redis'\\]`),
  ])
})
