// Node's own checks of what ioredis would hand to it. No socket is opened.
import { Socket, type TcpSocketConnectOpts } from 'node:net'
import { createSecureContext } from 'node:tls'
import type { Address } from '../../controls/book'
import { isPort } from '../network/addresses'
import type { RedisOptions } from './options'

/** These tell how to check the server, and hold nothing that could be malformed. */
const PLAIN_TLS_OPTIONS = ['servername', 'rejectUnauthorized']

const checkedTls = new WeakSet<object>()

/** Throws what `net.connect` would. */
export function checkAddress({ host, port, path }: Address): void {
  const isPlainHost = typeof host === 'string' || host == null
  if (path ? typeof path === 'string' : isPort(port) && isPlainHost) return
  const socket = new Socket()
  // A name that is never resolved, so that an address which Node accepts is not dialled.
  const unresolved = { host: isPlainHost ? 'invalid' : host, port: port ?? undefined, lookup: () => undefined }
  try {
    socket.connect((path ? { path } : unresolved) as TcpSocketConnectOpts)
  } finally {
    socket.destroy()
  }
}

/** Throws what `tls.connect` would for a malformed key, certificate or cipher list. */
export function checkTls(tls: RedisOptions['tls']): void {
  if (typeof tls !== 'object' || tls === null || tls.secureContext || checkedTls.has(tls)) return
  // With no `ca`, Node would load all its root certificates, which takes many milliseconds.
  if (Object.keys(tls).some((name) => !PLAIN_TLS_OPTIONS.includes(name)))
    createSecureContext({ ...tls, ca: tls.ca || [] })
  checkedTls.add(tls)
}
