import { once } from 'node:events'
import { type AddressInfo, connect, createServer, type Server, type Socket } from 'node:net'
import { run } from '../__tests__/package/install'

const PORTS = { first: 7100, last: 7199 }

/** No runtime or package manager is to report home or look for updates. */
const QUIET = ['DO_NOT_TRACK=1', 'DENO_NO_UPDATE_CHECK=1', 'YARN_ENABLE_TELEMETRY=0', 'NO_UPDATE_NOTIFIER=1']

/** Listens on the loopback address, and returns the port. */
export async function listen(server: Server): Promise<number> {
  for (let port = PORTS.first; ; port++) {
    try {
      await once(server.listen(port, '127.0.0.1'), 'listening')
      return (server.address() as AddressInfo).port
    } catch (error) {
      if (error.code !== 'EADDRINUSE' || port === PORTS.last) throw error
    }
  }
}

export interface Outcome {
  output: string
  hasFailed: boolean
  /** How many reached the listener. */
  connections: number
}

/** Runs a program with `REDIS_PORT` set to a listener that stands where the user's real Redis would. */
export async function runBesideListener(folder: string, ...command: string[]): Promise<Outcome> {
  let accepted = 0
  const server = createServer((socket: Socket) => {
    accepted++
    socket.destroy()
  })
  const port = await listen(server)
  const result = await run(folder, 'env', `REDIS_PORT=${port}`, ...QUIET, ...command).then(
    (output) => ({ output, hasFailed: false }),
    (error) => ({ output: error.message, hasFailed: true }),
  )
  // Connections are accepted in order, so once this one is, none of the program's is still waiting.
  await once(connect(port, '127.0.0.1').resume(), 'close')
  server.close()
  return { ...result, connections: accepted - 1 }
}

/** Returns what the program printed. Rejects if it fails, or if any connection reaches the listener. */
export async function runInMemory(folder: string, ...command: string[]): Promise<string> {
  const { output, hasFailed, connections } = await runBesideListener(folder, ...command)
  if (hasFailed || connections > 0) throw new Error(`${connections} connections reached the listener.\n${output}`)
  return output
}
