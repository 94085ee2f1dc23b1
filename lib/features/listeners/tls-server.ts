import { readdirSync, readFileSync, statSync } from 'node:fs'
import type { Server, Socket } from 'node:net'
import { join, resolve } from 'node:path'
import type { createServer, SecureVersion, TlsOptions } from 'node:tls'
import type { ConfigValues } from '../../engine/config/parameters'
import type { Uses } from '../../engine/handlers'
import { toText } from '../../protocol/bytes'
import type { Needs } from './needs'

const VERSIONS: readonly SecureVersion[] = ['TLSv1', 'TLSv1.1', 'TLSv1.2', 'TLSv1.3']
const VERBOSE = 1

function versionsOf(protocols: string): TlsOptions {
  const given = protocols.toLowerCase().split(' ').filter(Boolean)
  const versions = VERSIONS.filter((version) => given.includes(version.toLowerCase()))
  if (versions.length < new Set(given).size) throw new Error(`tls-protocols takes any of ${VERSIONS.join(', ')}`)
  return versions.length > 0 ? { minVersion: versions[0], maxVersion: versions.at(-1) } : {}
}

function optionsOf(values: Readonly<ConfigValues>): TlsOptions {
  const pathOf = (bytes: string): string => resolve(values.dir, toText(bytes))
  const contentsOf = (bytes: string): Buffer | undefined => (bytes ? readFileSync(pathOf(bytes)) : undefined)
  for (const name of ['tls-cert-file', 'tls-key-file'] as const)
    if (!values[name]) throw new Error(`${name} is not set`)

  const authorities = values['tls-ca-cert-file'] ? [pathOf(values['tls-ca-cert-file'])] : []
  if (values['tls-ca-cert-dir']) {
    const folder = pathOf(values['tls-ca-cert-dir'])
    const paths = readdirSync(folder).map((name) => join(folder, name))
    authorities.push(...paths.filter((path) => statSync(path).isFile()))
  }
  const requestCert = values['tls-auth-clients'] !== 'no'
  if (requestCert && authorities.length === 0) {
    throw new Error("set tls-ca-cert-file or tls-ca-cert-dir to check clients' certificates, or tls-auth-clients to no")
  }
  return {
    cert: contentsOf(values['tls-cert-file']),
    key: contentsOf(values['tls-key-file']),
    passphrase: toText(values['tls-key-file-pass']) || undefined,
    dhparam: contentsOf(values['tls-dh-params-file']),
    ca: authorities.map((path) => readFileSync(path)),
    ciphers: [values['tls-ciphersuites'], values['tls-ciphers']].filter(Boolean).join(':') || undefined,
    honorCipherOrder: values['tls-prefer-server-ciphers'],
    sessionTimeout: values['tls-session-cache-timeout'],
    requestCert,
    rejectUnauthorized: values['tls-auth-clients'] === 'yes',
    noDelay: true,
    ...versionsOf(values['tls-protocols']),
  }
}

/** A server set up by the `tls-*` parameters. Throws an error that says what is wrong with them. */
export function createTlsServer(engine: Uses<Needs>, accept: (socket: Socket) => void): Server {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- slow to load, and `import()` fails under Jest
  const tls = require('node:tls') as { createServer: typeof createServer }
  try {
    const server = tls.createServer(optionsOf(engine.config.values), (socket) => {
      // Where a certificate is optional, one that is presented must still be valid.
      if (!socket.authorized && socket.getPeerX509Certificate()) socket.destroy()
      else accept(socket)
    })
    return server.on('tlsClientError', ({ message }) => engine.log(VERBOSE, `A TLS handshake failed: ${message}`))
  } catch (cause) {
    throw new Error(`Cannot set up TLS: ${(cause as Error).message}`, { cause })
  }
}
