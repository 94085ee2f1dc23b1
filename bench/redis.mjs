// The real Redis that the benchmark measures.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createServer } from 'node:net'
import { tmpdir } from 'node:os'

/** An address on loopback where nothing listens. */
export async function freeUrl() {
  const probe = createServer().listen(0, '127.0.0.1')
  await once(probe, 'listening')
  const { port } = probe.address()
  await once(probe.close(), 'close')
  return `redis://127.0.0.1:${port}`
}

/** Returns its process, and puts its address in BENCH_REDIS_URL. */
export async function startRedis() {
  const url = await freeUrl()
  const { port } = new URL(url)
  const settings = [
    '--bind',
    '127.0.0.1',
    '--port',
    port,
    '--save',
    '',
    '--dir',
    tmpdir(),
    '--dbfilename',
    `bench-${port}.rdb`,
  ]
  const redis = spawn('redis-server', settings)
  await new Promise((resolve, reject) => {
    redis.stdout.on('data', (text) => String(text).includes('Ready to accept') && resolve())
    redis.on('error', reject).on('exit', () => reject(new Error('redis-server stopped')))
  })
  process.env.BENCH_REDIS_URL = url
  return redis
}
