// Keeps the output in docs/races.md real.
const { readFileSync } = require('node:fs')
const { explore, Redis } = require('ioredis-double')
const { checkOut } = require('./coupon')

const [a, b] = [new Redis(), new Redis()]

async function twoCustomers() {
  const granted = await Promise.all([checkOut(a, 'ada', ['tea']), checkOut(b, 'bob', ['jam', 'rye', 'oil'])])
  expect(granted.filter(Boolean)).toHaveLength(1)
}

test('the manual shows what explore() prints for the coupon', async () => {
  const { message } = await explore(twoCustomers).catch((error) => error)
  const uncoloured = require('node:util').stripVTControlCharacters(message)
  expect(readFileSync(require.resolve('../../docs/races.md'), 'utf8')).toContain(`ExploreError: ${uncoloured}\n`)
})
