import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { Redis, Server } from '../lib'
import { declareUsers } from '../lib/command-line/users'
import { Engine } from '../lib/engine/engine'
import { redis8 } from '../lib/profiles/redis-8'

const DEFAULT = 'user default on nopass sanitize-payload ~* &* +@all'

/** Makes a server, and returns a function that runs commands on it without a connection. */
function start(config: Record<string, string> = {}) {
  const engine = new Engine({ profile: redis8, config: Object.entries(config) })
  const client = engine.newLocalClient()
  return (...argv: string[]) => {
    const reply = engine.atomically(() => engine.dispatcher.runForControls(client, argv))
    if (reply instanceof Error) throw reply
    return reply
  }
}

describe('the ACL file', () => {
  let directory: string
  let aclfile: string
  let call: ReturnType<typeof start>

  beforeEach(() => {
    directory = mkdtempSync(join(tmpdir(), 'acl-'))
    aclfile = join(directory, 'users.acl')
    writeFileSync(aclfile, '\ufeffuser a on (+get ~k)\r\n\r\n')
    call = start({ aclfile })
  })
  afterEach(() => rmSync(directory, { recursive: true, force: true }))

  test('is read at the start despite a BOM and CRLF, and saved whole', () => {
    call('ACL', 'SAVE')
    const user = 'user a on sanitize-payload resetchannels -@all (~k resetchannels -@all +get)'
    expect(readFileSync(aclfile, 'utf8')).toBe(`${user}\n${DEFAULT}\n`)
    expect(readdirSync(directory)).toEqual(['users.acl'])
  })

  test('changes nothing if it is wrong or missing', () => {
    writeFileSync(aclfile, 'user b\nuser c +nope\n')
    expect(() => call('ACL', 'LOAD')).toThrow(`${aclfile}:2: Error in applying operation '+nope'`)
    rmSync(directory, { recursive: true })
    expect(() => call('ACL', 'LOAD')).toThrow('No such file or directory')
    expect(() => call('ACL', 'SAVE')).toThrow('There was an error trying to save the ACLs')
    expect(call('ACL', 'USERS')).toEqual(['a', 'default'])
  })

  test('is not replaced by one that would load as other rules', () => {
    const before = readFileSync(aclfile)
    call('ACL', 'SETUSER', 'a', '(~k) +get)')
    expect(() => call('ACL', 'SAVE')).toThrow("user 'a' would not load again")
    expect(readFileSync(aclfile)).toEqual(before)
  })
})

test('a first argument cannot break a line of ACL LIST', () => {
  expect(() => start()('ACL', 'SETUSER', 'u', '+get|a\nuser b')).toThrow('Syntax error')
})

test('configured credentials are checked once there is another user', async () => {
  const server = new Server()
  const redis = new Redis({ server, username: 'app', password: 'secret' })
  expect(await redis.acl('WHOAMI')).toBe('default')
  await redis.acl('SETUSER', 'other')
  await expect(redis.auth('app', 'secret')).rejects.toThrow('WRONGPASS')
  redis.disconnect()
})

test('a call with no connection may do anything', () => {
  const call = start()
  call('ACL', 'SETUSER', 'default', 'reset')
  expect(call('EVAL', "return redis.call('INCR', 'k')", '0')).toBe(1)
})

test('a reset undoes user lines and keeps clients connected', () => {
  const engine = new Engine({ profile: redis8 })
  const connection = engine.connect({ address: 'a:1', localAddress: 'b:1', isInProcess: true, wake() {} })
  const [client] = engine.clients.values()
  declareUsers(engine, [{ name: 'user', words: ['u', 'on', 'nopass'], place: 'redis.conf' }])
  connection.receive(Buffer.from('AUTH u x\r\n'))
  expect(client.user.name).toBe('u')
  engine.acl.reset()
  expect([connection.isClosed, client.user.name]).toEqual([false, 'default'])
  expect(engine.acl.list().map((user) => user.describe())).toEqual([DEFAULT])
})
