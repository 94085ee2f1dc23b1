import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { folderWith } from '../harness/folders'
import { freePort } from '../harness/ports'
import { expectDialogue, REFUSED_FILES, SAVE_POINTS, USERS_AND_NAMES } from '../harness/settings-cases'

const argumentsFor = (file: string, port: number) => {
  const dir = folderWith({ 'redis.conf': `${file}\n` })
  return [join(dir, 'redis.conf'), '--dir', dir, '--bind', '127.0.0.1', '--port', `${port}`]
}

test.each([...SAVE_POINTS, ...USERS_AND_NAMES])('Redis gives the answers for $name', async (each) => {
  const port = await freePort()
  const child = spawn('redis-server', [...argumentsFor(each.file, port), ...(each.flags ?? [])])
  const ended = once(child, 'close')
  try {
    await new Promise<void>((resolve, reject) => {
      child.stdout.on('data', (chunk) => `${chunk}`.includes('Ready to accept') && resolve())
      ended.then(() => reject(new Error('Redis stopped before it was ready')), reject)
    })
    await expectDialogue(port, each)
  } finally {
    child.kill('SIGKILL')
    await ended
  }
})

test.each(REFUSED_FILES)('Redis refuses %j', async (file) => {
  expect(spawnSync('redis-server', argumentsFor(file, await freePort()), { timeout: 5000 }).status).toBe(1)
})
