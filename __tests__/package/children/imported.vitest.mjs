// With no set-up entry, and with names that were imported before the double was.
import { execSync } from 'node:child_process'
import { once } from 'node:events'
import { Worker } from 'node:worker_threads'
import { configure } from 'ioredis-double'
import { expect, test, vi } from 'vitest'

configure({ intercept: ['child-processes'] })

test('children get the preload, under fake timers too', async () => {
  vi.useFakeTimers()
  expect(execSync('/usr/bin/env', { encoding: 'utf8' })).toContain('preload.js')
  const program = "require('node:worker_threads').parentPort.postMessage(Object.keys(require.cache))"
  const [loaded] = await once(new Worker(program, { eval: true }), 'message')
  expect(loaded).toContainEqual(expect.stringContaining('preload.js'))
})
