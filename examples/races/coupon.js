// The program of docs/races.md.
async function redeem(redis, user) {
  if (await redis.get('coupon')) return false
  await redis.set('coupon', user)
  return true
}

async function checkOut(redis, user, items) {
  for (const item of items) await redis.rpush(`cart:${user}`, item)
  return redeem(redis, user)
}

module.exports = { checkOut }
