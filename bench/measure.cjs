// One measurement in a process of its own: node measure.cjs MEASUREMENT SUBJECT MAJOR [ARGUMENT] [COUNT]. It prints JSON.
const { SUBJECTS, useIoredis } = require('./subjects.cjs')
const { microsecondsEach, microsecondsEachOfFirst } = require('./timing.cjs')

const [measurement, subject, major, argument, count] = process.argv.slice(2)
useIoredis(major)

async function runJobs(connect, name) {
  const { Queue, Worker } = require('bullmq')
  const start = performance.now()
  const connection = connect({ maxRetriesPerRequest: null })
  const queue = new Queue(name, { connection })
  for (let i = 0; i < 1000; i++) await queue.add('job', { i })
  let left = 1000
  const worker = new Worker(name, async (job) => job.data.i, { connection })
  await new Promise((resolve, reject) => worker.on('completed', () => --left || resolve()).on('error', reject))
  const elapsed = performance.now() - start
  await Promise.all([worker.close(), queue.close()])
  return elapsed
}

async function prepareOperation() {
  const connect = SUBJECTS[subject]()
  const redis = await connect()
  await redis.flushall()
  return require('./workloads.cjs')[argument](redis, connect)
}

const MEASUREMENTS = {
  operation: async () => microsecondsEach(await prepareOperation()),
  firstOperations: async () => microsecondsEachOfFirst(Number(count), await prepareOperation()),

  async firstReply() {
    const start = performance.now()
    await (await SUBJECTS[subject]()()).ping()
    return performance.now() - start
  },

  /** The first run in a process, and a later one. */
  async bullmq() {
    const connect = SUBJECTS[subject]()
    await connect().flushall()
    return [await runJobs(connect, 'first'), await runJobs(connect, 'second')]
  },

  memory: () => require('./memory.cjs')[argument](SUBJECTS[subject]()()),
  scaling: () => require('./scaling.cjs')(SUBJECTS[subject]()()),
}

MEASUREMENTS[measurement]().then((result) => process.stdout.write(JSON.stringify(result), () => process.exit()))
