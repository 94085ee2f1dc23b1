import { spawnSync } from 'node:child_process'
import { chmodSync, chownSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { encode } from '../../compat-suite/harness/dataset'
import { BASE, filesIn, folderWith, INCREMENT, loggingIn, MANIFEST, serverIn } from '../../compat-suite/harness/folders'

const modesIn = (dir: string) =>
  Object.fromEntries(Object.keys(filesIn(dir)).map((name) => [name, statSync(join(dir, name)).mode & 0o777]))

describe("a save keeps each file's mode", () => {
  test.each([0o600, 0o666])('%d', (mode) => {
    const dir = folderWith({ 'users.acl': '' })
    const server = loggingIn(dir, { aclfile: 'users.acl' })
    server.call('SAVE')
    server.saveRdb(join(dir, 'own.rdb'))
    for (const name of Object.keys(filesIn(dir))) chmodSync(join(dir, name), mode)
    server.call('SAVE')
    server.call('BGREWRITEAOF')
    server.call('ACL', 'SAVE')
    server.saveRdb(join(dir, 'own.rdb'))
    const parts = [BASE, INCREMENT].map((name) => name.replace('.1.', '.2.'))
    const names = ['dump.rdb', 'own.rdb', 'users.acl', MANIFEST, ...parts]
    expect(modesIn(dir)).toEqual(Object.fromEntries(names.map((name) => [name, mode])))
  })

  test('and gives that of a log in one file to the parts that succeed it', () => {
    const dir = folderWith({ 'appendonly.aof': encode(['SET', 'k', 'v']) })
    chmodSync(join(dir, 'appendonly.aof'), 0o400)
    loggingIn(dir)
    expect(modesIn(dir)).toMatchObject({ [BASE]: 0o600, [INCREMENT]: 0o600 })
  })

  // Only root can give a file away.
  const testAsRoot = process.getuid?.() === 0 ? test : test.skip
  testAsRoot('and its owner', () => {
    const dir = folderWith()
    const server = serverIn(dir)
    server.call('SAVE')
    chownSync(join(dir, 'dump.rdb'), 1234, 5678)
    server.call('SAVE')
    expect(statSync(join(dir, 'dump.rdb'))).toMatchObject({ uid: 1234, gid: 5678 })
  })
})

test("the temporary files of ended processes are removed, and a live one's and other files stay", () => {
  const ended = spawnSync(process.execPath, ['--version']).pid
  const leftBy = (pid: number) => [
    `temp-${pid}-dump.rdb`,
    `temp-${pid}-users.acl`,
    `appendonlydir/temp-${pid}-appendonly.aof.7.base.rdb`,
  ]
  const kept = [...leftBy(process.ppid), `temp-${ended}-notes.txt`, `temp-${ended}.rdb`, 'users.acl']
  const dir = folderWith(Object.fromEntries([...kept, ...leftBy(ended)].map((name) => [name, ''])))
  serverIn(dir, { aclfile: 'users.acl' }).call('ACL', 'SAVE')
  expect(Object.keys(filesIn(dir)).sort()).toEqual(kept.sort())
})

test('a temporary file of an earlier process with the same id does not stop a save', () => {
  const dir = folderWith({ [`temp-${process.pid}-dump.rdb`]: 'RED' })
  serverIn(dir).call('SAVE')
  expect(Object.keys(filesIn(dir))).toEqual(['dump.rdb'])
})

test('a server whose log cannot be started is not created', () => {
  const dir = folderWith({ appendonlydir: 'a file in the way' })
  expect(() => loggingIn(dir)).toThrow(`Cannot start the append-only log in ${dir}: `)
})
