// Real libraries, unmodified, on both servers. Each is handed the scenario's clients.
import { once } from 'node:events'
import { createAdapter } from '@socket.io/redis-adapter'
import Bull from 'bull'
import { RateLimiterRedis } from 'rate-limiter-flexible'
import Redlock from 'redlock'
import { Server as SocketServer } from 'socket.io'
import { approximate, compat } from '../harness'

compat('Bull', async (t) => {
  const queue = new Bull('mail', {
    createClient: () => t.client({ maxRetriesPerRequest: null, enableReadyCheck: false }),
  })
  const order: string[] = []
  await queue.add({ to: 'low' }, { priority: 5 })
  const late = await queue.add({ to: 'late' }, { delay: 3_600_000 })
  await queue.add({ to: 'high' }, { priority: 1 })
  await queue.add({ to: 'bad' }, { priority: 9 })
  await t.see('counts before', queue.getJobCounts())
  void queue.process(async ({ data }) => {
    order.push(data.to)
    if (data.to === 'bad') throw new Error('no such address')
    return data.to.length
  })
  await t.until(async () => (await queue.getFailedCount()) === 1)
  await late.promote()
  await t.until(async () => (await queue.getCompletedCount()) === 3)
  await t.see('order', order)
  await t.see('counts after', queue.getJobCounts())
  await t.see('failure', (await queue.getFailed())[0].failedReason)
  await queue.close()
})

compat('Redlock', async (t) => {
  const redlock = new Redlock([t.client()], { retryCount: 0 })
  const lock = await redlock.lock(['a', 'b'], 5000)
  await t.see('while it is held', redlock.lock('b', 5000))
  await lock.extend(60_000)
  await t.send('TTL a', approximate(2))
  await lock.unlock()
  await t.send('EXISTS a b')
  await redlock.lock('b', 20)
  await t.sleep(40)
  await t.see('after it has run out', (await redlock.lock('b', 5000)).attempts)
})

compat('rate-limiter-flexible', async (t) => {
  const limiter = new RateLimiterRedis({ storeClient: t.client(), points: 2, duration: 100, blockDuration: 500 })
  for (const step of ['consume', 'consume', 'consume', 'get', 'reward', 'delete', 'consume'] as const) {
    const result = await limiter[step]('ada').catch((refusal) => refusal)
    await t.see(step, [result.remainingPoints, result.consumedPoints, result.isFirstInDuration])
    await t.send('TTL rlflx:ada', approximate(2))
  }
})

compat('the socket.io Redis adapter', async (t) => {
  const [first, second] = [0, 1].map(() => new SocketServer({ adapter: createAdapter(t.client(), t.client()) }))
  await t.until(async () => (await first.of('/').adapter.serverCount()) === 2)
  const received = once(second, 'hello')
  first.serverSideEmit('hello', { from: 'first' })
  await t.see('event', received)
  second.on('double', (n, answer) => answer(2 * n))
  await t.see('acknowledgement', first.serverSideEmitWithAck('double', 21))
  await t.see('sockets', first.fetchSockets())
})
