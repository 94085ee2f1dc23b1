// Everything in fixtures/0.1.0 was written or read by that release, and must never be made again by a later one.
// The expected snapshot and log are as Redis 8.0.2 loads them. The expected seed is as 0.1.0 loaded it.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { contentsOf } from '../../compat-suite/harness/contents'
import { filesIn, folderWith, loggingIn, serverIn } from '../../compat-suite/harness/folders'
import { Server } from '../../lib'
import { readSeedFile } from '../../lib/command-line/seed-file'

const FIXTURE = join(__dirname, 'fixtures/0.1.0')
const json = (name: string) => JSON.parse(readFileSync(join(FIXTURE, name), 'utf8'))
const copyOfData = () => folderWith(filesIn(join(FIXTURE, 'data')))

test('the snapshot of 0.1.0 opens whole', async () => {
  const server = serverIn(copyOfData())
  expect(await contentsOf(server)).toEqual(json('snapshot.expected.json'))
  expect(server.call('FCALL', 'aone', 0)).toBe(1)
})

test('its log opens whole, and can be added to', async () => {
  const dir = folderWith({ ...filesIn(join(FIXTURE, 'data')), 'dump.rdb': 'unused' })
  const server = loggingIn(dir)
  expect(await contentsOf(server)).toEqual(json('log.expected.json'))
  server.call('SET', 'new', '1')
  expect(await contentsOf(loggingIn(dir))).toEqual({
    ...json('log.expected.json'),
    '0 new': ['int', 'string', '1', -1],
  })
})

test('its DUMP and FUNCTION DUMP payloads restore', async () => {
  const { keys, functions } = json('payloads.json')
  const snapshot = json('snapshot.expected.json')
  const expected = { libraries: snapshot.libraries }
  const server = new Server()
  server.call('FUNCTION', 'RESTORE', Buffer.from(functions, 'base64'))
  for (const [key, payload] of Object.entries<string>(keys)) {
    Object.assign(expected, { [`0 ${key}`]: snapshot[`0 ${key}`] })
    const expiresAt = Math.max(snapshot[`0 ${key}`].at(-1), 0)
    server.call('RESTORE', Buffer.from(key, 'latin1'), expiresAt, Buffer.from(payload, 'base64'), 'ABSTTL')
  }
  expect(await contentsOf(server)).toEqual(expected)
})

test('a file for its --load gives the same keys', async () => {
  const server = new Server()
  server.withDatabase(0, (_, engine) => {
    for (const argv of readSeedFile(join(FIXTURE, 'seed.json'))) engine.applyQuietly(0, argv)
  })
  expect(await contentsOf(server)).toEqual(json('seed.expected.json'))
})
