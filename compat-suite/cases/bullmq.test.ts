import { FlowProducer, type Processor, Queue, QueueEvents, Worker } from 'bullmq'
import { compat, type Scenario } from '../harness'

/** A case with a queue named `jobs`. Whatever it opens is closed at its end. */
function withQueue(name: string, body: (t: Scenario, bull: ReturnType<typeof open>) => Promise<void>) {
  compat(name, async (t) => {
    const bull = open(t)
    try {
      await body(t, bull)
      await t.see('counts', bull.queue.getJobCounts())
    } finally {
      for (const part of bull.parts.reverse()) await part.close()
    }
  })
}

function open(t: Scenario) {
  const options = { connection: t.client({ maxRetriesPerRequest: null }) }
  const parts: { close(): Promise<void> }[] = []
  const track = <T extends { close(): Promise<void> }>(part: T) => (parts.push(part), part)
  const queue = track(new Queue('jobs', options))
  return {
    parts,
    queue,
    work: (processor: Processor) => track(new Worker('jobs', processor, options)),
    events: () => track(new QueueEvents('jobs', { ...options, lastEventId: '0' })),
    flows: () => track(new FlowProducer(options)),
    completed: (count: number) => t.until(async () => (await queue.getCompletedCount()) === count),
  }
}

withQueue('priorities', async (t, { queue, work, completed }) => {
  await queue.addBulk([5, 1, 3].map((priority) => ({ name: `priority ${priority}`, data: {}, opts: { priority } })))
  await queue.add('plain', {})
  await t.see('waiting', queue.getJobCounts())
  const order: string[] = []
  work(async (job) => order.push(job.name))
  await completed(4)
  await t.see('order', order)
})

withQueue('delays', async (t, { queue, work, completed }) => {
  await queue.add('far', {}, { delay: 3_600_000 })
  const { id } = await queue.add('near', {}, { delay: 100 })
  work(async () => {})
  await completed(1)
  const { timestamp, processedOn } = (await queue.getJob(id!))!
  await t.see('waited', processedOn! - timestamp >= 100)
})

withQueue('retries', async (t, { queue, work, completed }) => {
  const job = await queue.add('flaky', { text: 'é\u0000😀' }, { attempts: 3, backoff: { type: 'fixed', delay: 10 } })
  work(async ({ attemptsMade, data }) => {
    if (attemptsMade < 2) throw new Error(`attempt ${attemptsMade}`)
    return data
  })
  await completed(1)
  const { attemptsMade, failedReason, returnvalue } = (await queue.getJob(job.id!))!
  await t.see('job', { attemptsMade, failedReason, returnvalue })
})

withQueue('flows', async (t, { queue, work, flows, completed }) => {
  const child = (n: number) => ({ name: 'part', queueName: 'jobs', data: n })
  const { job } = await flows().add({ name: 'sum', queueName: 'jobs', children: [child(2), child(3)] })
  await t.see('parent state', job.getState())
  work(async (each) =>
    each.name === 'part' ? each.data : Object.values(await each.getChildrenValues()).reduce((a, b) => a + b),
  )
  await completed(3)
  await t.see('sum', (await queue.getJob(job.id!))!.returnvalue)
})

withQueue('events', async (t, { queue, work, events }) => {
  const listener = events()
  const seen: unknown[] = []
  for (const name of ['added', 'waiting', 'active', 'progress', 'completed'] as const) {
    listener.on(name, (event: object) => seen.push([name, event]))
  }
  const job = await queue.add('report', {})
  work(async (each) => each.updateProgress(50).then(() => 'done'))
  await t.see('result', job.waitUntilFinished(listener))
  await t.until(() => seen.length === 5)
  await t.see('events', seen)
})

withQueue('schedulers', async (t, { queue, work, completed }) => {
  await queue.upsertJobScheduler('nightly', { pattern: '0 0 1 1 *' })
  await queue.upsertJobScheduler('often', { every: 50, limit: 3 })
  work(async () => {})
  await completed(3)
  const { pattern, iterationCount } = (await queue.getJobScheduler('nightly'))!
  await t.see('nightly', { pattern, iterationCount })
  await t.see('removed', queue.removeJobScheduler('nightly'))
})
