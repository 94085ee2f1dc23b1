// Five HTTP requests race on GET, then SET. A round shows the race if it grants the one coupon more than once.
const { once } = require('node:events')
const { Agent, createServer, get } = require('node:http')
const { connect } = require('./client.cjs')

const ROUNDS = 20

async function main() {
  const redis = connect()
  const server = createServer(async ({ url }, response) => {
    const isTaken = await redis.get(url)
    if (!isTaken) await redis.set(url, 1)
    response.end(isTaken ? 'taken' : 'granted')
  })
  await Promise.all([once(server.listen(0, '127.0.0.1'), 'listening'), redis.ping()])
  const agent = new Agent({ keepAlive: true })
  const request = async (path) => {
    const [response] = await once(get({ host: '127.0.0.1', port: server.address().port, path, agent }), 'response')
    return (await response.toArray()).join()
  }
  let racy = 0
  for (let round = 0; round < ROUNDS; round++) {
    const answers = await Promise.all(Array.from({ length: 5 }, () => request(`/coupon-${round}`)))
    if (answers.filter((answer) => answer === 'granted').length > 1) racy++
  }
  console.log('most rounds show the race:', racy > ROUNDS / 2)
  agent.destroy()
  server.close()
  redis.disconnect()
}

main()
