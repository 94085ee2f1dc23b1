import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { Server, type ServerOptions } from '../../lib/controls/server'
import type { Listener } from '../../lib/features/listeners/types'
import { dial, scratchFolder, until } from './support'

const open: Listener[] = []
afterEach(() => Promise.all(open.splice(0).map((listener) => listener.close())))

async function serve(config: ServerOptions['config'] = {}, options = {}) {
  const server = new Server({ config })
  const listener = await server.listen(options)
  open.push(listener)
  return { server, listener, port: listener.port }
}

test('INFO and CONFIG show the real port for as long as it is open, and CONFIG SET cannot move it', async () => {
  const { server, listener, port } = await serve()
  server.reset()
  expect(server.call('INFO', 'server')).toContain(`tcp_port:${port}\r`)
  expect(server.call('INFO', 'server')).toContain(`listener0:name=tcp,bind=127.0.0.1,port=${port}\r`)
  expect(() => server.call('CONFIG', 'SET', 'port', 1)).toThrow('Unable to listen on this port')
  expect(() => server.call('CONFIG', 'SET', 'bind', '')).toThrow('Failed to bind to specified addresses')
  expect(server.call('CONFIG', 'SET', 'port', port)).toBe('OK')
  await listener.close()
  expect(server.call('CONFIG', 'GET', 'port')).toEqual(['port', '6379'])
})

test('every address is bound, and a failure leaves none open', async () => {
  const { server, listener, port } = await serve()
  await listener.close()
  await expect(server.listen({ port, host: ['127.0.0.1', '127.0.0.1'] })).rejects.toThrow('the port is in use')
  open.push(await server.listen({ port }))
  expect(await dial(port).ask('PING')).toBe('+PONG')
})

test.each([{ host: '' }, { port: 1.5 }, { path: 'a', port: 1 }, { tls: {} }, { prot: 1 }])(
  '%j is refused',
  (options) => {
    expect(() => new Server().listen(options as never)).toThrow('must be')
  },
)

test('TLS without a certificate says what is missing', async () => {
  await expect(new Server().listen({ tls: true })).rejects.toThrow('tls-cert-file is not set')
})

test('a Unix socket has its permissions, is removed at the end, and replaces no file', async () => {
  const path = join(scratchFolder(), 's')
  const { server, listener } = await serve({ unixsocketperm: '700' }, { path })
  expect(statSync(path).mode & 0o777).toBe(0o700)
  await expect(new Server().listen({ path })).rejects.toThrow('another server or a file is there')
  expect(await dial(path).ask('CLIENT INFO')).toMatch(/addr=\/.*s:0 .* flags=U /)
  await listener.close()
  expect(existsSync(path)).toBe(false)
  writeFileSync(path, 'mine')
  await expect(server.listen({ path })).rejects.toThrow('another server or a file is there')
  expect(readFileSync(path, 'utf8')).toBe('mine')
})

test.each([
  ['192.0.2.1:5', {}, /^-DENIED Redis is running in protected mode.*outside\.\r\n$/],
  ['[2001:db8::1]:5', {}, /^-DENIED/],
  ['192.0.2.1:5', { requirepass: 'x' }, /^-NOAUTH/],
  ['192.0.2.1:5', { 'protected-mode': false }, /^\+PONG/],
  ['[::1]:5', {}, /^\+PONG/],
])('protected mode, for %s with %j', (address, config, reply) => {
  const connection = new Server({ config }).accept({ address, localAddress: '', isInProcess: false, wake() {} })!
  connection.receive(Buffer.from('PING\r\n'))
  expect(connection.takeOutput().join('')).toMatch(reply)
})

test('a network client can neither move the files nor run DEBUG', async () => {
  const client = dial((await serve()).port)
  expect(await client.ask('CONFIG SET dir .')).toContain("can't set protected config")
  expect(await client.ask('CONFIG SET dbfilename x')).toContain("can't set protected config")
  expect(await client.ask('DEBUG SLEEP 0')).toContain('DEBUG command not allowed')
})

test.each([
  ['POST / HTTP/1.1\r\n\r\nSET k v\r\n', ''],
  ['GET / HTTP/1.1\r\nHost: localhost\r\n\r\nSET k v\r\n', ''],
  ['*1\r\n$999999999999\r\n', '-ERR Protocol error: invalid bulk length\r\n'],
  ['*99999999999\r\n', '-ERR Protocol error: invalid multibulk length\r\n'],
  ['*1\r\n:1\r\n', "-ERR Protocol error: expected '$', got ':'\r\n"],
  ['SET k "v\r\n', '-ERR Protocol error: unbalanced quotes in request\r\n'],
])('%j ends only its own connection', async (request, reply) => {
  const { port } = await serve()
  const other = dial(port)
  expect(await dial(port).lastWords(request)).toBe(reply)
  expect(await other.ask('DBSIZE')).toBe(':0')
})

test.each([
  ['one argument', `*3\r\n$3\r\nSET\r\n$1\r\nk\r\n$2000000\r\n${'x'.repeat(2e6)}\r\n`],
  ['a transaction', `MULTI\r\n${`SET k ${'x'.repeat(1000)}\r\n`.repeat(2000)}EXEC\r\n`],
])('%s beyond the query buffer limit is cut off', async (_, request) => {
  const { server, port } = await serve({ 'client-query-buffer-limit': '1mb' })
  await dial(port).lastWords(request)
  expect(server.call('INFO', 'stats')).toContain('client_query_buffer_limit_disconnections:1\r')
  expect(await dial(port).ask('DBSIZE')).toBe(':0')
})

test.each(['1mb 0 0', '0 1mb 1'])(
  'a subscriber that never reads is cut off at %s; one that reads stays',
  async (limit) => {
    const { server, port } = await serve({ 'client-output-buffer-limit': `pubsub ${limit}` })
    const [stalled, reading] = [dial(port), dial(port)]
    for (const client of [stalled, reading]) await client.ask('SUBSCRIBE c')
    stalled.socket.pause()
    const message = 'x'.repeat(256 * 1024)
    for (let sent = 1; sent < 200 && server.call('PUBLISH', 'c', message) === 2; sent++) {
      await until(() => reading.socket.bytesRead > sent * message.length)
      server.clock.advance(1000)
    }
    expect(server.call('PUBSUB', 'NUMSUB', 'c')).toEqual(['c', 1])
    expect(server.call('INFO', 'stats')).toContain('client_output_buffer_limit_disconnections:1\r')
    expect(reading.socket.closed).toBe(false)
  },
)

test('in a process, SHUTDOWN is an outage, and NOSAVE ends a busy script', async () => {
  const { server, port } = await serve({ 'busy-reply-threshold': 5 })
  const [busy, client] = [dial(port), dial(port)]
  expect(await client.ask('SHUTDOWN ABORT')).toBe('-ERR No shutdown in progress.')
  for (const options of ['SAVE NOSAVE', 'ABORT NOW', 'soon']) {
    expect(await client.ask(`SHUTDOWN ${options}`)).toBe('-ERR syntax error')
  }
  await busy.ask('SET k v')
  busy.socket.write('EVAL "while true do end" 0\r\n')
  while ((await client.ask('PING')) === '+PONG');
  expect(await client.ask('SHUTDOWN')).toMatch(/^-BUSY/)
  expect(await client.ask('SHUTDOWN NOSAVE')).toBe('')
  expect(await dial(port).ask('PING')).toBe('')
  server.start()
  expect(await dial(port).ask('GET k')).toBe('$1\r\nv')
})
