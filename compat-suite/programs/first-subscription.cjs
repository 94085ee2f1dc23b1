// The first clients of a process, of which one subscribes straight after the other's command.
const { once } = require('node:events')
const { connect } = require('./client.cjs')

async function main() {
  const [publisher, subscriber] = [connect(), connect()]
  subscriber.on('error', (error) => console.log(error.message))
  await publisher.set('k', 'v')
  await subscriber.subscribe('news')
  const received = once(subscriber, 'message')
  console.log('receivers:', await publisher.publish('news', 'hello'))
  console.log(await received)
  publisher.disconnect()
  subscriber.disconnect()
}

main()
