import Redis, { type RedisOptions, Server, type ServerOptions } from '../../../lib'

const clients: Redis[] = []

afterEach(() => {
  for (const client of clients.splice(0)) client.disconnect()
  jest.useRealTimers()
})

/** A private server, a client of it, and a way to make more. */
export function open(options?: ServerOptions) {
  const server = new Server(options)
  const connect = (more: RedisOptions = {}) => {
    clients.push(new Redis({ server, ...more }))
    return clients.at(-1)!
  }
  return { server, redis: connect(), connect }
}
