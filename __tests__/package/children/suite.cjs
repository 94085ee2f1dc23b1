// Sandboxed processors under either runner. Their clients are given the port of a real listener.
const { execFile } = require('node:child_process')
const { once } = require('node:events')
const { readdirSync } = require('node:fs')
const { createServer } = require('node:net')
const { join } = require('node:path')
const { promisify } = require('node:util')
const Bull = require('bull')
const { Queue, Worker } = require('bullmq')
const { configure, getServer } = require('ioredis-double')

const PROCESSOR = join(__dirname, 'processor.cjs')

/** Resolves to the job's result, or the message of its failure. */
const outcomeOn = (emitter) =>
  new Promise((resolve) => {
    emitter.on('completed', (_job, result) => resolve(result))
    emitter.on('failed', (_job, error) => resolve(error.message))
  })

async function inBullMq(port, useWorkerThreads) {
  const connection = { host: '127.0.0.1', port }
  const queue = new Queue('jobs', { connection })
  const worker = new Worker('jobs', PROCESSOR, { connection, useWorkerThreads })
  const [outcome] = await Promise.all([outcomeOn(worker), queue.add('job', { port })])
  await Promise.all([worker.close(), queue.close()])
  return outcome
}

async function inBull(port) {
  const queue = new Bull('old-jobs', { redis: { host: '127.0.0.1', port } })
  queue.process(PROCESSOR)
  const [outcome] = await Promise.all([outcomeOn(queue), queue.add({ port })])
  await queue.close()
  return outcome
}

const WAYS = [
  ["BullMQ's process", (port) => inBullMq(port, false)],
  ["BullMQ's thread", (port) => inBullMq(port, true)],
  ["Bull's process", inBull],
]

module.exports = ({ afterAll, beforeAll, expect, test }) => {
  let arrivals = 0
  const trap = createServer((socket) => (arrivals++, socket.destroy()))
  const port = () => trap.address().port
  beforeAll(() => once(trap.listen(0, '127.0.0.1'), 'listening'))

  test.each(WAYS)('without the setting, a processor in %s reaches the network', async (_, runJob) => {
    expect(await runJob(port())).toBe('Connection is closed.')
    expect(arrivals--).toBe(1)
  })

  test.each(WAYS)('with it, a processor in %s shares the server', async (_, runJob) => {
    configure({ intercept: ['child-processes'] })
    getServer(port()).call('SET', 'processed', 41)
    expect(await runJob(port())).toBe(42)
    expect(getServer(port())).toHaveReceivedRedisCommand('incr', ['processed'])
    expect(arrivals).toBe(0)
  })

  afterAll(async () => {
    const program = `require(${JSON.stringify(PROCESSOR)})({ data: { port: ${port()} } }).then(String).then(console.log)`
    const { stdout } = await promisify(execFile)(process.execPath, ['-e', program])
    await once(trap.close(), 'close')
    // The file's last hook still has its children, and the socket.
    expect([stdout, arrivals]).toEqual(['1\n', 0])
    expect(readdirSync(process.env.TMPDIR).filter((name) => name.startsWith('ioredis-double-'))).not.toEqual([])
  })
}
