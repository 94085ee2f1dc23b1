// Opens one listening socket, and explains why if it cannot.
import { chmodSync, lstatSync, rmSync } from 'node:fs'
import { type AddressInfo, connect, type ListenOptions, type Server } from 'node:net'
import { hostAndPort } from './socket-transport'

const WILDCARDS: Partial<Record<string, string>> = { '*': '0.0.0.0', '::*': '::' }
const UNAVAILABLE = ['EADDRNOTAVAIL', 'EAFNOSUPPORT', 'EPROTONOSUPPORT', 'ENOPROTOOPT']
/** Longer paths are cut short by the system, without an error. */
const MAX_PATH_BYTES = process.platform === 'linux' ? 107 : 103

const codeOf = (thrown: unknown): string => (thrown as NodeJS.ErrnoException).code ?? ''

function open(server: Server, options: ListenOptions): Promise<void> {
  return new Promise((resolve, reject) => {
    server.once('error', reject).listen(options, () => {
      server.off('error', reject)
      resolve()
    })
  })
}

function cannotListen(place: string, cause: unknown, ifInUse: string): Error {
  const code = codeOf(cause)
  let reason = code === 'EADDRINUSE' ? ifInUse : (cause as Error).message
  if (UNAVAILABLE.includes(code)) reason = 'this machine has no such address'
  return Object.assign(new Error(`Cannot listen on ${place}: ${reason}`, { cause }), { code })
}

/** `address` is as in Redis's `bind`: with a leading `-`, it is skipped if the machine lacks it. */
export async function bindPort(
  server: Server,
  address: string,
  port: number,
  backlog: number,
): Promise<AddressInfo | undefined> {
  const name = address.replace(/^-/, '')
  const host = WILDCARDS[name] ?? name
  // Node would take an empty host for every interface.
  if (host === '') throw new Error(`Cannot listen on '${address}': it is not an address`)
  try {
    await open(server, { host, port, backlog, ipv6Only: host.includes(':') })
    return server.address() as AddressInfo
  } catch (thrown) {
    if (name !== address && UNAVAILABLE.includes(codeOf(thrown))) return undefined
    const advice = 'the port is in use, perhaps by another Redis. Stop that program, or choose another port.'
    throw cannotListen(hostAndPort(host, port), thrown, advice)
  }
}

/** Whether `path` is a socket left by a server that was killed. */
function isStale(path: string): Promise<boolean> {
  return new Promise((resolve) => {
    if (!lstatSync(path, { throwIfNoEntry: false })?.isSocket()) return resolve(false)
    const probe = connect(path, () => probe.destroy())
    probe.on('error', (thrown) => resolve(codeOf(thrown) === 'ECONNREFUSED')).on('close', () => resolve(false))
  })
}

/** A `mode` of 0 leaves the permissions to the umask. */
export async function bindPath(server: Server, path: string, mode: number, backlog: number): Promise<void> {
  try {
    if (Buffer.byteLength(path) > MAX_PATH_BYTES) throw new Error(`the path is longer than ${MAX_PATH_BYTES} bytes`)
    if (await isStale(path)) rmSync(path)
    await open(server, { path, backlog })
    if (mode !== 0) chmodSync(path, mode)
  } catch (thrown) {
    throw cannotListen(path, thrown, 'another server or a file is there. Choose another path.')
  }
}
