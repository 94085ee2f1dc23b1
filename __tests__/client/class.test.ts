import { EventEmitter } from 'node:events'
import { Socket } from 'node:net'
import RealRedis, * as real from 'ioredis'
import * as double from '../../lib'
import { adaptPrototype } from '../../lib/clients/ioredis/adapt'

const { Redis, Server } = double

afterEach(() => jest.restoreAllMocks())

test('has every export of the installed ioredis', () => {
  const replaced = ['default', 'Redis', 'Valkey', 'Cluster', 'SentinelConnector']
  const shared = Object.keys(real).filter((name) => typeof real[name] === 'function' && !(name in RealRedis.prototype))
  expect(shared).toEqual(expect.arrayContaining(['default', 'Cluster', 'SentinelConnector', 'ReplyError', 'print']))
  for (const name of shared) {
    if (replaced.includes(name)) expect(Object.getPrototypeOf(double[name])).toBe(real[name])
    else if (name !== 'print' && name !== 'createClient') expect(double[name]).toBe(real[name])
  }
})

test('print() logs as the real one does', () => {
  const log = jest.spyOn(console, 'log').mockImplementation(() => {})
  for (const { print } of [real, double]) {
    print(null, ['a', 1])
    print(new Error('no'))
  }
  expect(log.mock.calls).toHaveLength(4)
  expect(log.mock.calls.slice(2)).toEqual(log.mock.calls.slice(0, 2))
})

test('instanceof', async () => {
  const redis = new Redis()
  expect(redis).toBeInstanceOf(RealRedis)
  expect(redis.on).toBe(EventEmitter.prototype.on)
  expect(redis.pipeline()).toBeInstanceOf(double.Pipeline)
  await expect(redis.call('nonsense')).rejects.toBeInstanceOf(double.ReplyError)
})

test('a subclass may override commands, and have a `server` of its own', async () => {
  class Cache extends Redis {
    constructor() {
      super({ keyPrefix: 'cache:', server: new Server() })
      this.server = 'eu-1'
    }
    async get(key) {
      return (await super.get(key)) ?? 'fallback'
    }
  }
  const cache = new Cache()
  await cache.set('a', '1')
  expect([await cache.get('a'), await cache.get('b'), cache.server]).toEqual(['1', 'fallback', 'eu-1'])
})

test('spies on the instance and on the prototype', async () => {
  const redis = new Redis({ server: new Server() })
  const set = jest.spyOn(redis, 'set')
  jest.spyOn(Redis.prototype, 'get').mockRejectedValueOnce(new Error('down'))
  await redis.set('k', 'v')
  expect(set).toHaveBeenCalledWith('k', 'v')
  await expect(redis.get('k')).rejects.toThrow('down')
  expect(await redis.get('k')).toBe('v')
})

test('SentinelConnector refuses to reach the network, and a server outranks sentinels', async () => {
  const connect = jest.spyOn(Socket.prototype, 'connect').mockImplementation(() => {
    throw new Error('A socket was opened')
  })
  const sentinels = [{ host: '127.0.0.1', port: 26379 }]
  expect(Redis.Cluster).toBe(double.Cluster)
  expect(() => new double.SentinelConnector({ sentinels, name: 'main' }).connect()).toThrow('does not support')
  expect(await new Redis({ sentinels, name: 'main', server: new Server() }).ping()).toBe('PONG')
  const Connector = jest.fn()
  expect(await new Redis({ Connector }).duplicate().ping()).toBe('PONG')
  expect(Connector).not.toHaveBeenCalled()
  expect(connect).not.toHaveBeenCalled()
})

test('the real class is left alone, and another copy of it can be adapted', async () => {
  expect(new RealRedis({ lazyConnect: true }).options.Connector).toBeUndefined()
  jest.resetModules()
  const Copy = require('ioredis')
  adaptPrototype(Copy.prototype)
  const { parseOptions } = Copy.prototype
  adaptPrototype(Copy.prototype)
  expect(Copy.prototype.parseOptions).toBe(parseOptions)
  const copy = new Copy(7020, { lazyConnect: true })
  expect(copy.server).toBe(double.getServer(7020))
  await new Redis(7020).set('k', 'v')
  expect(await copy.duplicate().get('k')).toBe('v')
})
