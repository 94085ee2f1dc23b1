// Network clients that do not read.
import { Server, type ServerOptions } from '../../lib/controls/server'
import type { Listener } from '../../lib/features/listeners/types'
import { dial, until } from './support'

const open: Listener[] = []
afterEach(() => Promise.all(open.splice(0).map((listener) => listener.close())))

async function serve(config: ServerOptions['config'] = {}) {
  const server = new Server({ config })
  open.push(await server.listen())
  const info = (field: string) => Number(new RegExp(`${field}:(\\d+)`).exec(server.call('INFO') as string)![1])
  return { server, info, socket: dial(open.at(-1)!.port).socket.pause() }
}

/** More than the system's buffers hold. */
const LARGE = 'x'.repeat(32 * 2 ** 20)

test('one that has not given the password is dropped', async () => {
  const { info, socket } = await serve({ requirepass: 'secret' })
  socket.write('PING\r\n'.repeat(100_000))
  await until(() => info('client_output_buffer_limit_disconnections') === 1)
  expect(info('total_error_replies')).toBeLessThan(100_000)
})

test('one over its soft limit is dropped in time, though it gets nothing more', async () => {
  const { server, info, socket } = await serve({ 'client-output-buffer-limit': 'normal 0 1mb 60' })
  server.load({ large: LARGE })
  socket.write('GET large\r\n')
  await until(() => info('client_recent_max_output_buffer') > 2 ** 20)
  server.clock.advance(55_000)
  expect(info('client_output_buffer_limit_disconnections')).toBe(0)
  server.clock.advance(7000)
  expect(info('client_output_buffer_limit_disconnections')).toBe(1)
})

test('one that has closed its side takes no element', async () => {
  const { server, info, socket } = await serve()
  server.load({ large: LARGE })
  socket.end('GET large\r\nBLPOP jobs 0\r\n')
  await until(() => info('keyspace_hits') === 1 && info('blocked_clients') === 0)
  server.call('RPUSH', 'jobs', 'a')
  expect(server.call('LLEN', 'jobs')).toBe(1)
})

test('a replica that has gone quiet does not count towards min-replicas-to-write', async () => {
  const { server, info, socket } = await serve({ 'min-replicas-to-write': 1, 'min-replicas-max-lag': 1 })
  socket.write('PSYNC 0000 1\r\n')
  await until(() => info('min_slaves_good_slaves') === 1)
  expect([server.call('SET', 'k', 1), info('sync_partial_err')]).toEqual(['OK', 1])
  await until(() => /lag=2/.test(server.call('INFO') as string))
  expect(() => server.call('SET', 'k', 2)).toThrow('NOREPLICAS')
  socket.write('REPLCONF ACK 1\r\n')
  await until(() => info('min_slaves_good_slaves') === 1)
})
