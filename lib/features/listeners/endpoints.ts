import { InvalidValue } from '../../engine/config/parameter'
import type { ConfigValues, ParameterName } from '../../engine/config/parameters'
import type { Uses } from '../../engine/handlers'
import { LogLevel } from '../../engine/log'
import { toBytes } from '../../protocol/bytes'
import type { Needs } from './needs'

export type OpenEndpoint =
  | { readonly kind: 'tcp' | 'tls'; readonly addresses: readonly string[]; readonly port: number }
  | { readonly kind: 'unix'; readonly path: string }

type Addresses = Pick<ConfigValues, 'port' | 'tls-port' | 'bind' | 'unixsocket'>

const CANNOT_LISTEN = 'Unable to listen on this port. Check server logs.'
const REFUSALS: Partial<Record<ParameterName, string>> = {
  port: CANNOT_LISTEN,
  'tls-port': CANNOT_LISTEN,
  bind: 'Failed to bind to specified addresses.',
}
const TLS_REFUSAL = 'Unable to update TLS configuration. Check server logs.'

function describe(endpoint: OpenEndpoint): string {
  if (endpoint.kind === 'unix') return `name=unix,bind=${toBytes(endpoint.path)}`
  return `name=${endpoint.kind},${endpoint.addresses.map((address) => `bind=${address}`).join()},port=${endpoint.port}`
}

/**
 * Keeps INFO and CONFIG true to what an engine listens on. Node opens a socket asynchronously, so CONFIG SET
 * could not learn in time whether a move had worked: it gets the error that Redis gives when one has not.
 */
export class Endpoints {
  private readonly open = new Set<OpenEndpoint>()
  private readonly configured: Addresses
  /** The text of each parameter that cannot change at present. */
  private readonly fixed = new Map<ParameterName, string>()
  private readonly tlsNames: ParameterName[]

  constructor(private readonly engine: Uses<Needs>) {
    const { port, bind, unixsocket, 'tls-port': tlsPort } = engine.config.values
    this.tlsNames = [...new Set(engine.config.parameters.names.values())].filter((name) => name.startsWith('tls-'))
    this.configured = { port, bind, unixsocket, 'tls-port': tlsPort }
    for (const name of ['port', 'bind', ...this.tlsNames] as const) engine.config.onChange(name, () => this.guard(name))
  }

  add(endpoint: OpenEndpoint): void {
    this.open.add(endpoint)
    this.publish()
  }

  remove(endpoint: OpenEndpoint): void {
    if (this.open.delete(endpoint)) this.publish()
  }

  private publish(): void {
    const { config, host } = this.engine
    const open = [...this.open]
    const shown = { ...this.configured }
    // The oldest listener of each kind is the one that is shown.
    for (const endpoint of [...open].reverse()) {
      if (endpoint.kind === 'unix') shown.unixsocket = toBytes(endpoint.path)
      else
        Object.assign(shown, {
          [endpoint.kind === 'tls' ? 'tls-port' : 'port']: endpoint.port,
          bind: endpoint.addresses,
        })
    }
    host.listeners = open.map(describe)
    this.fixed.clear()
    config.adopt(shown)
    if (open.length === 0) return
    const names: ParameterName[] = ['port', 'bind', 'tls-port']
    if (open.some(({ kind }) => kind === 'tls')) names.push(...this.tlsNames)
    config.adopt(Object.fromEntries(names.map((name) => [name, config.values[name]])))
    for (const name of names) this.fixed.set(name, config.format(name))
  }

  private guard(name: ParameterName): void {
    if (!this.fixed.has(name) || this.fixed.get(name) === this.engine.config.format(name)) return
    this.engine.log(
      LogLevel.warning,
      `ioredis-double cannot change ${name} while it listens. Restart it with the new value.`,
    )
    throw new InvalidValue(REFUSALS[name] ?? TLS_REFUSAL)
  }
}
