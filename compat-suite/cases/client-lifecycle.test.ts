import type { Redis } from 'ioredis'
import { compat, compatProgram } from '../harness'

const EVENTS = ['wait', 'connecting', 'connect', 'ready', 'close', 'reconnecting', 'end']

/** The list fills as the client emits. */
function eventsOf(redis: Redis) {
  const events: string[] = []
  for (const event of EVENTS) redis.on(event, (delay) => events.push(delay === undefined ? event : `${event} ${delay}`))
  redis.on('error', (error) => events.push(`error ${error.message}`))
  return events
}

const next = (redis: Redis, event: string) => new Promise((resolve) => redis.once(event, resolve))

compat('status and events from construction to quit()', async (t) => {
  const redis = t.client()
  const events = eventsOf(redis)
  await t.see('at first', redis.status)
  await next(redis, 'ready')
  await t.see('once ready', redis.status)
  await t.see('connect again', redis.connect())
  const ended = next(redis, 'end')
  await t.see('quit', redis.quit())
  await ended
  await t.see('at last', [redis.status, events])
  await t.see('a command after quit', redis.get('k'))
  await t.see('quit again', redis.quit())
})

compat('commands are rejected after disconnect()', async (t) => {
  const redis = t.client()
  await redis.ping()
  const events = eventsOf(redis)
  const inFlight = redis.set('k', 'v')
  redis.disconnect()
  await t.see('status straight after', redis.status)
  await Promise.all([t.see('sent before', inFlight), t.see('sent after', redis.set('k', 'late'))])
  await t.until(() => events.includes('end'))
  await t.see('once ended', redis.get('k'))
  await t.see('pipeline', redis.pipeline().get('k').exec())
  await t.see('events', events)
  await t.send('GET k')
  await redis.connect()
  await t.see('connected again', redis.get('k'))
})

compat('disconnect() straight after the constructor', async (t) => {
  const redis = t.client()
  const events = eventsOf(redis)
  const queued = redis.set('k', 'v')
  redis.disconnect()
  await t.see('queued', queued)
  await t.until(() => events.includes('end'))
  await t.see('events', events)
  await t.send('EXISTS k')
})

compat('quit() lets earlier commands finish', async (t) => {
  const redis = t.client()
  await t.see('replies', Promise.all([redis.set('k', 'v'), redis.incr('n'), redis.quit()]))
  await t.send('MGET k n')
})

compat('lazyConnect', async (t) => {
  const redis = t.client({ lazyConnect: true })
  const events = eventsOf(redis)
  await t.sleep(5)
  await t.see('before', [redis.status, events])
  await t.see('the first command connects', redis.ping())
  await t.see('after', [redis.status, events])

  const unused = t.client({ lazyConnect: true })
  unused.disconnect()
  await t.see('closed unused', unused.status)
  await t.see('a command', unused.ping())
})

compat('the offline queue', async (t) => {
  const redis = t.client()
  await t.see('keeps the order', Promise.all([redis.incr('n'), redis.incr('n'), redis.get('n')]))
  const impatient = t.client({ enableOfflineQueue: false })
  const ready = next(impatient, 'ready')
  await t.see('when off', impatient.get('n'))
  await ready
  await t.see('when off, once ready', impatient.get('n'))
})

compat('reconnecting restores the database and the name', async (t) => {
  const redis = t.client({ retryStrategy: (attempt) => attempt * 5, connectionName: 'worker' })
  await redis.select(3)
  await redis.set('k', 'in 3')
  const events = eventsOf(redis)
  redis.stream.destroy()
  await next(redis, 'reconnecting')
  await t.see('sent while away', redis.get('k'))
  await t.see('name', redis.client('GETNAME'))
  await t.see('events', events)
})

compat('reconnecting restores subscriptions', async (t) => {
  const redis = t.client({ retryStrategy: () => 1 })
  const messages: string[][] = []
  redis.on('message', (...message) => messages.push(message))
  await redis.subscribe('news')
  redis.disconnect(true)
  await next(redis, 'ready')
  await redis.ping()
  await t.send('PUBLISH news again')
  await redis.ping()
  await t.see('messages', messages)
})

compat('a retryStrategy that gives up', async (t) => {
  const redis = t.client({ retryStrategy: () => null })
  await redis.ping()
  const events = eventsOf(redis)
  redis.stream.destroy(new Error('cable cut'))
  await next(redis, 'end')
  await t.see('events', events)
  await t.see('a command', redis.ping())
})

compat('reconnectOnError', async (t) => {
  const redis = t.client({ retryStrategy: () => 1, reconnectOnError: (error) => error.message.includes('integer') })
  await redis.set('k', 'text')
  const events = eventsOf(redis)
  const ready = next(redis, 'ready')
  await t.see('the error', redis.incr('k'))
  await ready
  await t.see('events', events)
})

compat('a database that does not exist', async (t) => {
  const redis = t.client({ db: 99 })
  const events = eventsOf(redis)
  await next(redis, 'ready')
  await t.see('events', events)
})

compatProgram('broken settings fail', 'broken-settings.cjs')
