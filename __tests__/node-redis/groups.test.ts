import net from 'node:net'
import { close, double, load, newHost, next, track } from './support'

const { Cluster, configure, getCluster, getSentinelGroup, getServer, Redis } = double

describe.each([4, 5, 6])('a cluster client of node-redis %i', (major) => {
  const create = (hosts: string[], options = {}) =>
    track(load(major).createCluster({ rootNodes: hosts.map((host) => ({ url: `redis://${host}` })), ...options }))

  async function connect(hosts: string[], options = {}) {
    const client = create(hosts, options)
    await client.connect()
    return client
  }

  test('every root node is in one cluster, which ioredis shares', async () => {
    jest.useFakeTimers()
    const hosts = [newHost(), newHost(), newHost()]
    const client = await connect(hosts, { defaults: { password: 'secret' } })
    await Promise.all(['a', 'b', 'c'].map((key) => client.set(key, key)))
    expect(new Set(hosts.map((host) => getCluster(host))).size).toBe(1)
    expect(getCluster(hosts[0]).primaries.map((server) => server.call('dbsize'))).toEqual([1, 1, 1])
    expect(client).toHaveRedisValue('b', 'b')
    const other = new Cluster([{ host: hosts[2], port: 6379 }])
    expect(await other.get('c')).toBe('c')
    other.disconnect()
  })

  test('follows ASK, MOVED and a failover', async () => {
    const host = newHost()
    const client = await connect([host])
    await client.set('k', 'v')
    const move = getCluster(host).moveSlot('k')
    move.moveKeys()
    expect(await client.get('k')).toBe('v')
    move.finish()
    expect(await client.get('k')).toBe('v')
    const promoted = getCluster(host).failover('k')
    await client.set('k', 'w')
    expect(promoted.history({ command: 'set' })).toHaveLength(1)
  })

  test('reconnects to its node where a plain server has the same address', async () => {
    const host = newHost()
    const plain = getServer(host)
    const client = await connect([host], { defaults: { socket: { reconnectStrategy: 1 } } })
    const node = await client.nodeClient(client.slots[getCluster(host).slotOf('b')].master)
    getCluster(host).stop('b').start()
    await next(node, 'ready')
    await client.set('b', 'v')
    expect(client).toHaveRedisValue('b', 'v')
    expect(plain.history()).toEqual([])
  })

  test('nodeAddressMap leads to the same nodes', async () => {
    const [host, outside] = [newHost(), newHost()]
    const nodeAddressMap = (address) => ({ host: outside, port: Number(address.split(':')[1]) + 1000 })
    const client = await connect([host], { nodeAddressMap })
    await client.mSet({ '{a}1': 'v' })
    expect(getCluster(host)).toHaveRedisValue('{a}1', 'v')
  })

  test("'refuse' makes no cluster", async () => {
    configure({ unknownAddresses: 'refuse' })
    await expect(connect([newHost()])).rejects.toThrow('All the root nodes are unavailable')
  })

  test('the nodes that a real cluster names are real', async () => {
    const cluster = getCluster(newHost(), { replicas: 0 })
    const { listeners, close: stop } = await cluster.listen()
    configure({ passthrough: [listeners[0].port] })
    const client = await connect([`127.0.0.1:${listeners[0].port}`])
    await client.set('a', 'v')
    expect(cluster.serverFor('a')).not.toBe(cluster.servers[0])
    const node = await client.nodeClient(client.slots[cluster.slotOf('a')].master)
    expect(() => expect(node).toHaveRedisValue('a')).toThrow('an in-memory client')
    await close(client)
    await stop()
  })
})

describe.each([5, 6])('a sentinel client of node-redis %i', (major) => {
  const create = (name: string, hosts: string[], options = {}) =>
    track(
      load(major).createSentinel({ name, sentinelRootNodes: hosts.map((host) => ({ host, port: 26379 })), ...options }),
    )

  test('reaches the group that ioredis does, and follows a failover', async () => {
    jest.useFakeTimers()
    const [name, host] = [newHost(), newHost()]
    const client = await create(name, [host, newHost()], {
      nodeClientOptions: { database: 1, password: 'x' },
    }).connect()
    await client.set('k', 'v')
    const other = new Redis({ name, sentinels: [{ host }], db: 1 })
    expect(await other.get('k')).toBe('v')
    other.disconnect()
    const promoted = getSentinelGroup(name).failover()
    await client.set('k', 'w')
    expect(promoted.inspect('k', { db: 1 }).value).toBe('w')
    expect(client).toHaveRedisValue('k', 'w')
  })

  test('two groups share their sentinels, of which one is down', async () => {
    const [names, hosts] = [
      [newHost(), newHost()],
      [newHost(), newHost()],
    ]
    await close(await create(names[0], hosts).connect())
    getServer(`${hosts[0]}:26379`).stop()
    const clients = await Promise.all(names.map((name) => create(name, hosts, { replicaPoolSize: 1 }).connect()))
    await Promise.all(clients.map((client, i) => client.set('k', names[i])))
    expect(await Promise.all(clients.map((client) => client.get('k')))).toEqual(names)
    expect(getSentinelGroup(names[1]).replicas[0]).toHaveReceivedRedisCommand('get', ['k'])
  })

  test('subscribes, through nodeAddressMap too', async () => {
    const [name, proxy] = [newHost(), newHost()]
    const nodeAddressMap = (address) => (address.startsWith(name) ? { host: proxy, port: 1 } : undefined)
    const client = await create(name, [newHost()], { nodeAddressMap }).connect()
    const heard = jest.fn()
    await client.subscribe('news', heard)
    expect(await client.publish('news', 'hello')).toBe(1)
    await client.ping()
    expect(heard).toHaveBeenCalledWith('hello', 'news')
    expect(getSentinelGroup(name).primary.messages('news')).toHaveLength(1)
  })

  test('the primary that a real sentinel names is real', async () => {
    const name = newHost()
    const group = getSentinelGroup(name, { sentinels: 1 })
    const { listeners, close: stop } = await group.listen()
    const { port } = listeners.at(-1)
    configure({ passthrough: [port] })
    const connections = jest.spyOn(net.Socket.prototype, 'connect')
    const client = await create(name, [], { sentinelRootNodes: [{ host: '127.0.0.1', port }] }).connect()
    await client.set('k', 'v')
    expect(connections.mock.calls.flat(2)).toContainEqual(expect.objectContaining({ port: listeners[0].port }))
    connections.mockRestore()
    await close(client)
    await stop()
  })

  test('leaves nothing on Object.prototype', () => {
    const before = Reflect.ownKeys(Object.prototype)
    create(newHost(), [newHost()])
    expect(Reflect.ownKeys(Object.prototype)).toEqual(before)
  })
})
