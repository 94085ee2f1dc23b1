import { Redis, Server } from '../lib'

afterEach(() => jest.useRealTimers())

test('`timeout` closes a silent client, and spares active, blocked and subscribed ones', async () => {
  jest.useFakeTimers({ now: 0, doNotFake: ['nextTick', 'setImmediate'] })
  const server = new Server({ config: { timeout: 10 } })
  const clients = [0, 1, 2, 3].map(() => new Redis({ server, retryStrategy: () => null }))
  const [, active, blocked, subscribed] = clients
  await Promise.all(clients.map((client) => client.ping()))
  const popped = blocked.blpop('q', 0)
  await subscribed.subscribe('news')

  await jest.advanceTimersByTimeAsync(10_999)
  expect(await active.info('clients')).toContain('connected_clients:4')
  await jest.advanceTimersByTimeAsync(1)
  expect(clients.map(({ status }) => status)).toEqual(['end', 'ready', 'ready', 'ready'])

  await active.rpush('q', 'x')
  expect(await popped).toEqual(['q', 'x'])
  for (const client of clients) client.disconnect()
})
