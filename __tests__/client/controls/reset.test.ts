// What a reset does to the clients that live through it.
import { once } from 'node:events'
import { FlowProducer } from 'bullmq'
import { filesIn, folderWith, loggingIn } from '../../../compat-suite/harness/folders'
import { resetAll } from '../../../lib'
import { Savepoint } from '../../../lib/controls/savepoint'
import { open } from './setup'

const HIT = { numberOfKeys: 1, lua: "return redis.call('incr', KEYS[1])" }

test('defined commands go on working in transactions and pipelines', async () => {
  const { redis } = open()
  redis.defineCommand('hit', HIT)
  for (let round = 0; round < 3; round++) {
    expect(await redis.multi().hit('m').exec()).toEqual([[null, 1]])
    resetAll()
    expect(await redis.pipeline().hit('n').get('n').exec()).toEqual([
      [null, 1],
      [null, '1'],
    ])
  }
})

test("BullMQ's flows go on working", async () => {
  const { server, connect } = open()
  const flows = new FlowProducer({ connection: connect({ maxRetriesPerRequest: null }) })
  for (let round = 0; round < 2; round++) {
    await flows.add({ name: 'parent', queueName: 'q', children: [{ name: 'child', queueName: 'q' }] })
    expect(server.call('LLEN', 'bull:q:wait')).toBe(1)
    resetAll()
  }
  await flows.close()
})

test('a hash stays for as long as a client that used it lives, through an outage too', async () => {
  const { server, redis, connect } = open()
  const patient = connect({ retryStrategy: () => 1 }).on('error', () => {})
  const [kept, shared, dropped] = await Promise.all([
    patient.script('LOAD', 'return 1'),
    redis.script('LOAD', 'return 2'),
    redis.script('LOAD', 'return 3'),
  ])
  const unused = server.call('SCRIPT', 'LOAD', 'return 4')
  await patient.evalsha(shared, 0)
  redis.disconnect()
  server.stop()
  await new Promise((resolve) => patient.once('reconnecting', resolve))
  server.reset()
  expect(await patient.script('EXISTS', kept, shared, dropped, unused)).toEqual([1, 1, 0, 0])
})

test('a kept script runs in a fresh Lua state', async () => {
  const { server, redis } = open()
  const hash = await redis.script(
    'LOAD',
    'if ARGV[1] then cjson.encode_number_precision(2) end return cjson.encode(1.234)',
  )
  expect(await redis.evalsha(hash, 0, 'change')).toBe('1.2')
  server.reset()
  expect(await redis.evalsha(hash, 0)).toBe('1.234')
})

test('notifyKeyspaceEvents holds for as long as its client lives', async () => {
  const { server, redis, connect } = open()
  const subscriber = connect({ notifyKeyspaceEvents: 'E$' })
  await subscriber.subscribe('__keyevent@0__:set')
  server.reset()
  const [message] = await Promise.all([once(subscriber, 'message'), redis.set('k', 1)])
  expect(message).toEqual(['__keyevent@0__:set', 'k'])
  subscriber.disconnect()
  server.reset()
  expect(server.call('CONFIG', 'GET', 'notify-keyspace-events')).toEqual(['notify-keyspace-events', ''])
})

test('an open MULTI and a WATCH end', async () => {
  const { server, redis, connect } = open()
  const watcher = connect()
  await redis.set('k', 1)
  await watcher.watch('k')
  await redis.multi({ pipeline: false })
  server.reset()
  expect(await redis.set('k', 2)).toBe('OK')
  expect(await watcher.multi().get('k').exec()).toEqual([[null, '2']])
})

test('a server with a folder is left alone by resetAll and by a rollback, but not by its own reset', () => {
  const dir = folderWith()
  const server = loggingIn(dir)
  const savepoint = new Savepoint()
  server.load({ k: 'v' })
  const files = filesIn(dir)
  savepoint.rollBack()
  savepoint.release()
  resetAll()
  expect([server.dump(), filesIn(dir)]).toEqual([{ k: 'v' }, files])
  server.reset()
  expect(loggingIn(folderWith(filesIn(dir))).dump()).toEqual({})
})
