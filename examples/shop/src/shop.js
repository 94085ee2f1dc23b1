// The application. It knows nothing of ioredis-double.
import Redis from 'ioredis'

const CART_SECONDS = 30 * 60

export class Shop {
  constructor(url = 'rediss://shop:secret@cache.example.com:6380') {
    this.redis = new Redis(url, { keyPrefix: 'shop:' })
  }

  restock(item, quantity) {
    return this.redis.incrby(`stock:${item}`, quantity)
  }

  /** A cart is forgotten half an hour after its last change. */
  async addToCart(customer, item) {
    await this.redis.multi().hincrby(`cart:${customer}`, item, 1).expire(`cart:${customer}`, CART_SECONDS).exec()
  }

  cart(customer) {
    return this.redis.hgetall(`cart:${customer}`)
  }

  /** Takes one from stock and queues an order. Returns false when the item is sold out. */
  async buy(customer, item) {
    const key = `stock:${item}`
    // WATCH belongs to a connection, so each purchase has its own.
    const redis = this.redis.duplicate()
    try {
      for (;;) {
        await redis.watch(key)
        if (Number(await redis.get(key)) < 1) return false
        if (await redis.multi().decr(key).rpush('orders', JSON.stringify({ customer, item })).exec()) return true
      }
    } finally {
      redis.disconnect()
    }
  }

  /** Waits for the next order, and returns null if none comes in time. */
  async nextOrder(seconds) {
    const redis = this.redis.duplicate()
    try {
      const popped = await redis.blpop('orders', seconds)
      return popped && JSON.parse(popped[1])
    } finally {
      redis.disconnect()
    }
  }
}
