// It runs in the same process as the files before it, and does not load the double.
const { execFile } = require('node:child_process')
const { readdirSync } = require('node:fs')
const { promisify } = require('node:util')

test('the earlier files have left no socket, and no say in its children', async () => {
  expect((await promisify(execFile)('/usr/bin/env')).stdout).not.toContain('preload.js')
  expect(readdirSync(process.env.TMPDIR).filter((name) => name.startsWith('ioredis-double-'))).toEqual([])
})
