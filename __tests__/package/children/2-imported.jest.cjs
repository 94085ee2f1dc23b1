// With no set-up entry, and with the setting given in the middle of a test.
const { execFile } = require('node:child_process')
const { promisify } = require('node:util')
const { configure } = require('ioredis-double')

test('a child gets the preload', async () => {
  configure({ intercept: ['child-processes'] })
  expect((await promisify(execFile)('/usr/bin/env')).stdout).toContain('preload.js')
})
