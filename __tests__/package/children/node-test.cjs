const assert = require('node:assert')
const { test } = require('node:test')
const { getServer, Redis } = require('ioredis-double')

test('the file has servers of its own', async () => {
  getServer().call('SET', 'k', 'v')
  assert.equal(await new Redis().get('k'), 'v')
})
