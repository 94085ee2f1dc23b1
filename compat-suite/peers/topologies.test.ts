// Real replicas, tools and clients against the double's replication, cluster and sentinels.
import { execFile } from 'node:child_process'
import { promisify } from 'node:util'
import { Redis } from 'ioredis'
import { scratchFolder, startCommand, until } from '../../__tests__/server/support'
import { Server } from '../../lib'
import { dataOfEveryKind, readData, run } from '../harness/dataset'
import { freePort } from '../harness/ports'
import { startRedisProcess } from '../harness/reference'

const host = '127.0.0.1'

describe('topologies and real peers', () => {
  jest.setTimeout(30_000)
  const cleanups: (() => unknown)[] = []
  let dir: string
  const tool = async (program: string, words: string) =>
    (await promisify(execFile)(program, words.split(' '), { cwd: dir, timeout: 20_000 })).stdout.trim()
  // It is slow to load, so it is left alone while these tests are skipped.
  const nodeRedis = () => require('redis') as typeof import('redis')

  beforeAll(() => void (dir = scratchFolder()))
  afterEach(async () => {
    for (const cleanUp of cleanups.splice(0).reverse()) await cleanUp()
  })

  function connect(options: object) {
    const redis = new Redis({ host, protocol: 2, ...options })
    cleanups.push(() => redis.disconnect())
    return redis
  }

  async function filledServer() {
    const server = new Server()
    await run(server, dataOfEveryKind('a'))
    const listener = await server.listen()
    cleanups.push(() => listener.close())
    return { server, port: listener.port }
  }

  /** Starts the command on consecutive ports, and tries elsewhere if one of them is taken. */
  async function startGroup(flags: string) {
    for (;;) {
      const first = Math.min(await freePort(), 65_000)
      const { output, child } = await startCommand(dir, `--port ${first} ${flags}`.split(' '))
      if (output.includes('the port is in use')) continue
      expect(output).toContain('Ready')
      cleanups.push(() => child.kill())
      return first
    }
  }

  test('Redis attaches as a replica, gets the data and later writes, and counts in WAIT', async () => {
    const { server, port } = await filledServer()
    const started = await startRedisProcess(['--replicaof', host, `${port}`])
    cleanups.push(() => started.stop())
    const [writer, replica] = [connect({ port }), connect({ port: started.port })]
    await until(() => /connected_slaves:1/.test(server.call('INFO', 'replication') as string))
    await run(writer, dataOfEveryKind('b'))
    expect(await writer.wait(1, 10_000)).toBe(1)
    const expected = await readData(server)
    expect(Object.keys(expected).length).toBeGreaterThan(70)
    expect(await readData(replica)).toEqual(expected)
  })

  test('redis-cli --rdb takes a dump that redis-check-rdb accepts', async () => {
    const { server, port } = await filledServer()
    await tool('redis-cli', `-h ${host} -p ${port} --rdb taken.rdb`)
    expect(await tool('redis-check-rdb', 'taken.rdb')).toMatch('RDB looks OK')
    const copy = new Server()
    copy.loadRdb(`${dir}/taken.rdb`)
    expect(await readData(copy)).toEqual(await readData(server))
  })

  test("redis-cli -c and node-redis's cluster client work against the command-line cluster", async () => {
    const port = await startGroup('--cluster')
    const cli = (words: string, at = port) => tool('redis-cli', `-h ${host} -p ${at} ${words}`)
    for (const key of 'abc') expect(await cli(`-c SET ${key} 1`)).toBe('OK')
    expect(await cli('GET a')).toBe(`MOVED 15495 ${host}:${port + 2}`)
    expect(await tool('redis-cli', `--cluster check ${host}:${port}`)).toMatch('All 16384 slots covered')

    const cluster = await nodeRedis()
      .createCluster({ rootNodes: [{ url: `redis://${host}:${port}` }], useReplicas: true })
      .connect()
    cleanups.push(() => cluster.destroy())
    expect([cluster.masters.length, cluster.replicas.length]).toEqual([3, 3])
    expect(await Promise.all([...'abc'].map((key) => cluster.incr(key)))).toEqual([2, 2, 2])
    expect(await cli('CLUSTER FAILOVER', port + 5)).toBe('OK')
    expect([await cluster.incr('a'), await cli('GET a', port + 5)]).toEqual([3, '3'])
  })

  test('ioredis and node-redis follow SENTINEL FAILOVER on the command-line sentinels', async () => {
    const port = await startGroup('--sentinel main')
    const sentinels = [2, 3, 4].map((offset) => ({ host, port: port + offset }))
    const ioredis = connect({ sentinels, name: 'main' })
    const other = nodeRedis().createSentinel({ name: 'main', sentinelRootNodes: sentinels })
    await other.on('error', () => {}).connect()
    cleanups.push(() => other.destroy())
    expect([await ioredis.incr('n'), await other.incr('n')]).toEqual([1, 2])

    expect(await connect(sentinels[0]).call('SENTINEL', 'FAILOVER', 'main')).toBe('OK')
    await until(() => other.getMasterNode()?.port === port + 1)
    expect([await ioredis.incr('n'), await other.incr('n')]).toEqual([3, 4])
    expect(await ioredis.info('server')).toMatch(`tcp_port:${port + 1}\r`)
  })
})
