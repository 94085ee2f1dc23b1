// The options by which Cluster and Sentinel clients find their servers.
import Redis, { Cluster, getCluster, getSentinelGroup, getServer } from '../../lib'

const clients = []
const closedLater = (client) => (clients.push(client), client)
afterEach(() => clients.splice(0).forEach((client) => client.disconnect()))

describe('a Cluster', () => {
  test('goes where its dnsLookup sends it', async () => {
    const cluster = getCluster('192.0.2.1:7000')
    const dnsLookup = jest.fn((_, done) => done(null, '192.0.2.1'))
    await closedLater(new Cluster([{ host: 'alias.invalid', port: 7000 }], { dnsLookup })).set('k', 'v')
    expect([dnsLookup.mock.calls[0][0], cluster.dump()]).toEqual(['alias.invalid', { k: 'v' }])
  })

  test.each([
    ['a new address', 'named.invalid', (_, done) => done(null, '192.0.2.2')],
    ["the system's failure", 'offline.invalid', (_, done) => done({ code: 'ENOTFOUND', syscall: 'getaddrinfo' })],
  ])('stays with its name where dnsLookup gives %s', async (_, host, dnsLookup) => {
    const cluster = getCluster({ host, port: 7000 })
    await closedLater(new Cluster([{ host, port: 7000 }], { dnsLookup })).set('k', 'v')
    expect(cluster.dump()).toEqual({ k: 'v' })
  })

  test('goes where its resolveSrv sends it', async () => {
    const cluster = getCluster('node.invalid:7100')
    const resolveSrv = (_, done) => done(null, [{ name: 'node.invalid', port: 7100, priority: 1, weight: 1 }])
    await closedLater(new Cluster([{ host: 'service.invalid' }], { useSRVRecords: true, resolveSrv })).set('k', 'v')
    expect(cluster.dump()).toEqual({ k: 'v' })
  })

  test("leaves the application's own options alone", async () => {
    const cluster = closedLater(new Cluster([7200], { redisOptions: { cluster: { enabled: true } } }))
    await cluster.set('k', 'v')
    expect(cluster.nodes()[0].options.cluster).toEqual({ enabled: true })
  })
})

describe('a client of sentinels', () => {
  const group = getSentinelGroup('main', { replicas: 3 })
  const connect = (options) =>
    closedLater(new Redis({ sentinels: [{ host: 'sentinel', port: 26379 }], name: 'main', ...options }))
  const serverReachedBy = async (redis) => {
    const id = /run_id:(\w+)/.exec(await redis.info('server'))![0]
    return [...group.servers, getServer('other:1')].find((server) => server.call('INFO', 'server').includes(id))
  }
  const replica = (n: number, prio?: number) => ({ ip: `main-${n}`, port: '6379', prio })

  test.each([
    ['one', replica(2), 2],
    ['a list by priority', [replica(2, 5), replica(3, 2), replica(9, 1)], 3],
    ['a function', (replicas) => replicas.findLast(({ flags }) => flags === 'slave'), 3],
    ['one that is not there', replica(9), 1],
  ])('follows preferredSlaves given as %s', async (_, preferredSlaves, index) => {
    expect(await serverReachedBy(connect({ role: 'slave', preferredSlaves }))).toBe(group.servers[index])
  })

  test('passes over a preferred replica that is down', async () => {
    group.servers[2].stop()
    const reached = connect({ role: 'slave', preferredSlaves: [replica(2, 1), replica(3, 2)] }).server
    group.start()
    expect(reached).toBe(group.servers[3])
  })

  test('follows natMap to a server that is there, and takes a new address for an alias', async () => {
    const other = getServer('other:1')
    expect(await serverReachedBy(connect({ natMap: { 'main-0:6379': { host: 'other', port: 1 } } }))).toBe(other)
    const behindProxy = connect({ natMap: () => ({ host: 'proxy', port: 2 }) })
    expect(await serverReachedBy(behindProxy)).toBe(group.primary)
    expect(behindProxy.stream.remotePort).toBe(2)
  })

  test.each([
    ['natMap', { natMap: () => ({ host: 'proxy', port: NaN }) }],
    ['sentinels', { sentinels: [{ host: 'sentinel', port: 70000 }] }],
  ])('fails on a bad port in %s', async (_, options) => {
    const redis = connect(options).on('error', () => {})
    await expect(redis.ping()).rejects.toMatchObject({ code: 'ERR_SOCKET_BAD_PORT' })
  })
})
