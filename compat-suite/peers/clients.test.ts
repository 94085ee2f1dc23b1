// Redis's own tools, and another client library, against the development server.
import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { scratchFolder, startCommand, until } from '../../__tests__/server/support'
import { freePort } from '../harness/ports'

describe('peers', () => {
  let dir: string, port: number, tlsPort: number
  const run = async (program: string, words: string) =>
    (await promisify(execFile)(program, words.split(' '), { cwd: dir, timeout: 20_000 })).stdout.trim()
  const cli = (words: string) => run('redis-cli', `-h 127.0.0.1 -p ${port} ${words}`)

  beforeAll(async () => {
    dir = scratchFolder()
    for (const name of ['own', 'other']) {
      const key = `-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -keyout ${name}.key`
      await run('openssl', `req -x509 ${key} -out ${name}.crt -days 1 -subj /CN=${name}`)
    }
    port = await freePort()
    do tlsPort = await freePort()
    while (tlsPort === port)
    const tls = `--tls-port ${tlsPort} --tls-cert-file own.crt --tls-key-file own.key --tls-ca-cert-file own.crt`
    const { output } = await startCommand(dir, `--port ${port} --unixsocket s --save ${tls}`.split(' '))
    expect(output).toContain(`redis://127.0.0.1:${port} and unix://${dir}/s and rediss://127.0.0.1:${tlsPort}`)
  })
  beforeEach(() => cli('FLUSHALL'))

  test('redis-cli in RESP2 and RESP3, and on the Unix socket', async () => {
    expect(await cli('HSET h f v')).toBe('1')
    expect(await cli('-3 --json HGETALL h')).toBe('{"f":"v"}')
    expect(await run('redis-cli', '-s s HGET h f')).toBe('v')
  })

  test('redis-cli --bigkeys, --eval and --latency', async () => {
    writeFileSync(join(dir, 'push.lua'), "return redis.call('RPUSH', KEYS[1], unpack(ARGV))")
    expect(await cli('--eval push.lua l , a b c')).toBe('3')
    expect(await cli('--bigkeys')).toMatch(/Biggest +list found "l" has 3 items/)
    expect(await cli('--latency -i 0.1')).toMatch(/^\d+ \d+ [\d.]+ [1-9]\d*$/)
  })

  test('redis-cli --stat', async () => {
    await cli('MSET a 1 b 2')
    const child = spawn('redis-cli', `-h 127.0.0.1 -p ${port} --stat -i 0.001`.split(' '))
    let output = ''
    child.stdout.on('data', (chunk) => (output += chunk))
    await until(() => output.split('\n').length > 3).finally(() => child.kill())
    await once(child, 'close')
    expect(output).toMatch(/^2 +[\d.]+[BKM] +\d+ +0 +\d+ \(\+\d+\)/m)
  })

  test('TLS takes only a client with a trusted certificate', async () => {
    const secure = (words: string) => run('redis-cli', `-h 127.0.0.1 -p ${tlsPort} --tls --cacert own.crt ${words}`)
    expect(await secure('--cert own.crt --key own.key PING')).toBe('PONG')
    await expect(secure('SET k v')).rejects.toThrow()
    await expect(secure('--cert other.crt --key other.key SET k v')).rejects.toThrow()
    expect(await cli('DBSIZE')).toBe('0')
    expect(await cli('CONFIG SET tls-auth-clients no')).toContain('Unable to update TLS configuration')
  })

  test('redis-benchmark runs all of its tests', async () => {
    const output = await run('redis-benchmark', `-h 127.0.0.1 -p ${port} -n 200 -c 5 -P 4 --csv`)
    expect(output).toMatch(/"PING_INLINE"[^]*"LRANGE_600[^]*"XADD"/)
    expect(await cli('GET counter:__rand_int__')).toBe('200')
  })

  test.each([2, 3] as const)('node-redis in RESP%i', async (RESP) => {
    // It is slow to load, so it is left alone while these tests are skipped.
    const { createClient } = require('redis') as typeof import('redis')
    const client = await createClient({ url: `redis://127.0.0.1:${port}`, RESP }).connect()
    const subscriber = await client.duplicate().connect()
    try {
      expect(await client.multi().hSet('h', 'f', 'v').incr('n').exec()).toEqual([1, 1])
      expect({ ...(await client.hGetAll('h')) }).toEqual({ f: 'v' })
      const heard: string[] = []
      await subscriber.subscribe('c', (message) => heard.push(message))
      await client.publish('c', 'hello')
      await until(() => heard.length)
      expect(heard).toEqual(['hello'])
    } finally {
      client.destroy()
      subscriber.destroy()
    }
  })
})
