jest.mock('ioredis', () => require('ioredis-double'))

const { Shop } = require('../src/shop.js')

const shop = new Shop()

beforeEach(() => shop.redis.flushall())
afterEach(() => jest.useRealTimers())

test('a cart is forgotten after half an hour', async () => {
  jest.useFakeTimers()
  await shop.addToCart('ada', 'tea')
  jest.advanceTimersByTime(29 * 60_000)
  expect(await shop.cart('ada')).toEqual({ tea: '1' })
  jest.advanceTimersByTime(2 * 60_000)
  expect(await shop.cart('ada')).toEqual({})
})

test('the last item is sold only once', async () => {
  await shop.restock('tea', 1)
  const sales = await Promise.all([shop.buy('ada', 'tea'), shop.buy('bob', 'tea')])
  expect(sales.sort()).toEqual([false, true])
})

test('a waiting worker gets the order', async () => {
  const order = shop.nextOrder(5)
  await shop.restock('tea', 1)
  await shop.buy('ada', 'tea')
  expect(await order).toEqual({ customer: 'ada', item: 'tea' })
})
