/* global redis -- from client.cjs */
const { Queue, Worker } = require('bullmq')

// BullMQ is handed the client, since Vitest's aliases do not reach into packages. No test waits for a timer.
describe('a queue', () => {
  let queue
  beforeEach(() => {
    queue = new Queue('mail', { connection: redis })
  })
  afterEach(() => queue.close())

  /** Runs a worker until it has emitted `event` `count` times. */
  async function work(count, processor, event = 'completed') {
    const worker = new Worker('mail', processor, { connection: redis })
    await new Promise((resolve, reject) => worker.on(event, () => --count || resolve()).on('error', reject))
    await worker.close()
  }

  test('keeps a job', async () => {
    const { id } = await queue.add('welcome', { user: 1 })
    expect((await queue.getJob(id)).data).toEqual({ user: 1 })
    expect(await queue.getWaitingCount()).toBe(1)
  })

  test('ignores a second job with the same id', async () => {
    for (const user of [1, 2]) await queue.add('welcome', { user }, { jobId: 'once' })
    expect((await queue.getWaiting()).map((job) => job.data)).toEqual([{ user: 1 }])
  })

  test('holds a delayed job until it is promoted', async () => {
    const job = await queue.add('reminder', {}, { delay: 60_000 })
    expect(await job.getState()).toBe('delayed')
    await job.promote()
    expect(await job.getState()).toBe('waiting')
  })

  test('removes a job', async () => {
    const job = await queue.add('welcome', {})
    await job.remove()
    expect(await queue.getWaitingCount()).toBe(0)
  })

  test('stores a result', async () => {
    const { id } = await queue.add('double', { n: 21 })
    await work(1, async (job) => job.data.n * 2)
    expect((await queue.getJob(id)).returnvalue).toBe(42)
  })

  test('completes a batch', async () => {
    await queue.addBulk(Array.from({ length: 10 }, (_, user) => ({ name: 'digest', data: { user } })))
    await work(10, async () => {})
    expect(await queue.getCompletedCount()).toBe(10)
  })

  test('follows priorities', async () => {
    for (const priority of [3, 1, 2]) await queue.add('alert', { priority }, { priority })
    const order = []
    await work(3, async (job) => order.push(job.data.priority))
    expect(order).toEqual([1, 2, 3])
  })

  test('retries a job, and then fails it', async () => {
    const { id } = await queue.add('welcome', {}, { attempts: 2 })
    await work(2, () => Promise.reject(new Error('bounced')), 'failed')
    expect(await queue.getJob(id)).toMatchObject({ attemptsMade: 2, failedReason: 'bounced' })
  })
})
