// Each file runs on the build, with the set-up entry, as a user's does.
import { once } from 'node:events'
import { type AddressInfo, createServer } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'

require('../../dist/jest.js')
export const double = require('../../dist/index.js')

const PACKAGES = { 4: 'redis4', 5: 'redis5', 6: 'redis' }
export const load = (major: number) => require(PACKAGES[major])

/** A listener that no client may reach. Its port is the address of the in-memory server too. */
export const trap = { port: 0, url: '', arrivals: 0 }
const listener = createServer((socket) => (trap.arrivals++, socket.destroy()))

const opened = []

/** Closes it after the test. */
export function track(client) {
  opened.push(client.on('error', () => undefined))
  return client
}

export const close = async (client) => (client.destroy ? client.destroy() : client.disconnect())

/** Not `once` of node:events, which rejects at the `error` events on the way. */
export const next = (emitter, event: string) => new Promise<never>((resolve) => emitter.once(event, resolve))

let hosts = 0

/** A name that no resolver knows, and that no other test has used. */
export const newHost = () => `host-${++hosts}.invalid`

beforeAll(async () => {
  await once(listener.listen(0, '127.0.0.1'), 'listening')
  trap.port = (listener.address() as AddressInfo).port
  trap.url = `redis://127.0.0.1:${trap.port}`
})

beforeEach(() => double.configure({ intercept: ['node-redis'], passthrough: [], unknownAddresses: 'create' }))

afterEach(async () => {
  jest.useRealTimers()
  for (const client of opened.splice(0)) if (client.isOpen) await close(client)
  expect(trap.arrivals).toBe(0)
})

afterAll(async () => {
  await once(listener.close(), 'close')
  // The real sockets of the passthrough tests are still closing.
  await sleep(10)
})
