import { type AddressInfo, createServer } from 'node:net'

/** A listener where a real Redis would be. `arrivals` has what each connection sent, and nothing is answered. */
export async function setTrap() {
  const arrivals: string[] = []
  const server = createServer((socket) => {
    const index = arrivals.push('') - 1
    socket.on('data', (data) => (arrivals[index] += data)).on('error', () => {})
  })
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve))
  return { port: (server.address() as AddressInfo).port, arrivals, close: () => server.close() }
}
