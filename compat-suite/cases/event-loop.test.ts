// When a client's events happen, and in which context.
import { AsyncLocalStorage } from 'node:async_hooks'
import { compat, compatProgram } from '../harness'

compatProgram('concurrent requests show a race', 'coupon-race.cjs')
// On a busy machine, ioredis 5 sends about one in fifty of these to Redis in the middle of its handshake, and then throws.
compatProgram('the first subscription of a process is kept', 'first-subscription.cjs', {}, { attemptsOnRedis: 3 })
compatProgram("code that forgets to wait fails under timing: 'network'", 'forgotten-waits.cjs', { timing: 'network' })
compatProgram("concurrent requests show a race under timing: 'network'", 'coupon-race.cjs', { timing: 'network' })
compatProgram('a listener that throws is an uncaught exception', 'throwing-listeners.cjs')

const next = (emitter, event: string) => new Promise((resolve) => emitter.once(event, resolve))

compat('a reply comes after every microtask and tick', async (t) => {
  const order: string[] = []
  await t.sleep(5)
  const reply = t.redis.ping().then(() => order.push('reply'))
  for (let i = 0; i < 100; i++) await null
  await new Promise((resolve) => process.nextTick(resolve))
  order.push('ticks')
  await reply
  await t.see('order', order)
})

compat('a new client is still connecting after any number of microtasks', async (t) => {
  const subscriber = t.client()
  for (let i = 0; i < 100; i++) await null
  await t.see('status', subscriber.status)
  await subscriber.subscribe('news')
  await t.send('PUBLISH news hello')
})

compat('listeners run in the context that made their client', async (t) => {
  const storage = new AsyncLocalStorage()
  const subscriber = storage.run('constructor', () => t.client())
  const atReady = new Promise((resolve) => subscriber.once('ready', () => resolve(storage.getStore())))
  await storage.run('subscriber', () => subscriber.subscribe('news'))
  const atMessage = new Promise((resolve) => subscriber.once('message', () => resolve(storage.getStore())))
  const afterPublish = storage.run('publisher', () => t.redis.publish('news', 1).then(() => storage.getStore()))
  await t.see('stores', Promise.all([atReady, atMessage, afterPublish]))
})

compat('auto-pipelining holds commands until the next turn', async (t) => {
  const redis = t.client({ enableAutoPipelining: true, autoPipeliningIgnoredCommands: ['incr'] })
  await redis.ping()
  const held = redis.set('k', 'v')
  const exempt = redis.incr('n')
  await t.see('held', redis.autoPipelineQueueSize)
  await t.see('a transaction overtakes', redis.multi().get('k').get('n').exec())
  await t.see('replies', Promise.all([held, exempt]))
})

compat('the socket can be corked and paused', async (t) => {
  const redis = t.client()
  await redis.ping()
  const { stream } = redis
  await t.see("the connector's stream", redis['connector'].stream === stream)
  await t.see('address', { ...stream.address(), port: stream.address().port === stream.localPort })
  await t.see('state', [stream.readyState, stream.pending, stream.bytesRead > 0, stream.bytesWritten > 0])

  stream.cork()
  const corked = redis.set('k', 'v')
  await t.sleep(10)
  await t.send('GET k')
  await t.see('waiting bytes', stream.writableLength)
  stream.uncork()
  await t.see('uncorked', corked)

  stream.pause()
  let isAnswered = false
  const paused = redis.incr('n').finally(() => (isAnswered = true))
  await t.until(() => t.redis.exists('n'))
  await t.sleep(10)
  await t.see('while paused', [stream.isPaused(), isAnswered])
  stream.resume()
  await t.see('resumed', paused)

  redis.disconnect()
  await next(redis, 'end')
  await t.see('closed', [stream.readyState, stream.destroyed])
})
