// A BullMQ job that is due in an hour, tested in milliseconds.
require('ioredis-double/register')
const { Queue, Worker } = require('bullmq')

const HOUR = 60 * 60 * 1000
const connection = { host: 'redis.internal', port: 6379 }

test('a reminder is sent after an hour, and not before', async () => {
  jest.useFakeTimers()
  const send = jest.fn()
  const queue = new Queue('reminders', { connection })
  const worker = new Worker('reminders', async (job) => send(job.data), { connection })
  await queue.add('remind', { user: 'ada' }, { delay: HOUR })

  // Jump over most of the wait, then let the worker's own timers run.
  jest.setSystemTime(Date.now() + HOUR - 60_000)
  await jest.advanceTimersByTimeAsync(59_000)
  expect(send).not.toHaveBeenCalled()

  await jest.advanceTimersByTimeAsync(2000)
  expect(send).toHaveBeenCalledWith({ user: 'ada' })

  jest.useRealTimers()
  await worker.close()
  await queue.close()
})
