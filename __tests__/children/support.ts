import { fork } from 'node:child_process'
import { once } from 'node:events'
import { createServer } from 'node:net'
import { join } from 'node:path'
import { Worker } from 'node:worker_threads'

export const root = join(__dirname, '../..')

/** Children load the build, so their parent must too. */
export const double = require('../../dist')

const PUPPET = join(__dirname, 'puppet.cjs')
const running: (() => Promise<unknown>)[] = []

afterAll(() => Promise.all(running.map((stop) => stop())))

/** Returns a function that runs a function in a new child. What that leaves on `globalThis` is there for the next. */
export function startPuppet(kind: 'process' | 'thread' = 'process', options = {}) {
  const child: any = kind === 'process' ? fork(PUPPET, { execArgv: [], ...options }) : new Worker(PUPPET, options) // eslint-disable-line @typescript-eslint/no-explicit-any -- either kind
  const exited = once(child, 'exit')
  running.push(() => (kind === 'process' ? child.kill() : child.terminate(), exited))
  async function run(work, ...args) {
    child[kind === 'process' ? 'send' : 'postMessage']({ source: String(work), args })
    const [{ value, error }] = await once(child, 'message')
    if (error) throw new Error(error)
    return value === undefined ? value : JSON.parse(JSON.stringify(value))
  }
  return Object.assign(run, { child })
}

/** A real listener, whose port the clients are given. A connection that reaches it fails the test, unless that takes it. */
export function useTrap() {
  const trap = { port: 0, arrivals: 0 }
  const server = createServer((socket) => (trap.arrivals++, socket.destroy()))
  beforeAll(async () => {
    await once(server.listen(0, '127.0.0.1'), 'listening')
    trap.port = (server.address() as { port: number }).port
  })
  afterEach(() => {
    const { arrivals } = trap
    trap.arrivals = 0
    expect(arrivals).toBe(0)
  })
  afterAll(() => once(server.close(), 'close'))
  return trap
}
