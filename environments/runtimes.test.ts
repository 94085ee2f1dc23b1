// `ioredis-double/register` under Bun and Deno.
import { runBesideListener, runInMemory } from './listener'
import { bun, deno, linkedProject } from './project'

const project = linkedProject()

describe.each([
  ['Bun', [bun, '--no-install'], 'ioredis-double/register'],
  ['Deno', [deno, 'run', '--allow-all', '--node-modules-dir=manual'], 'npm:ioredis-double/register'],
])('%s', (_, runtime, entry) => {
  const registered = async (...args: string[]) => runInMemory(await project, ...runtime, '--preload', entry, ...args)

  test.concurrent('without the entry, a client reaches the listener', async () => {
    const outcome = await runBesideListener(await project, ...runtime, 'programs/client.mjs', 'ioredis')
    expect(outcome).toMatchObject({ hasFailed: true, connections: 1 })
  })

  test.concurrent.each(['ioredis', 'ioredis4', 'iovalkey'])('%s is redirected', async (library) => {
    expect(await registered('programs/client.mjs', library)).toBe('{"k":"v"}\n')
  })

  test.concurrent("BullMQ's own copy of ioredis is redirected", async () => {
    expect(await registered('programs/queue.mjs')).toBe('[2,"1"]\n')
  })
})
