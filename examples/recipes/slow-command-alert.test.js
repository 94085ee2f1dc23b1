// A monitor that reads SLOWLOG, tested without waiting for a slow command.
const Redis = require('ioredis-double')

async function alertOnSlowCommands(redis, alert) {
  for (const [, , microseconds, words] of await redis.slowlog('GET')) {
    if (microseconds >= 5_000_000) alert(words.join(' '))
  }
}

test('only the slow command raises an alert', async () => {
  const redis = new Redis()
  const alert = jest.fn()
  redis.server.faults.slow({ command: 'hgetall', key: 'report:*' }, 5000)
  await redis.hgetall('user:1')
  await redis.hgetall('report:march')

  await alertOnSlowCommands(redis, alert)
  expect(alert.mock.calls).toEqual([['hgetall report:march']])
})
