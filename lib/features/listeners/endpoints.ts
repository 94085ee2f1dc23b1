import { InvalidValue } from '../../engine/config/parameter'
import { type ConfigValues, type ParameterName, PARAMETERS } from '../../engine/config/parameters'
import type { Engine } from '../../engine/engine'
import { toBytes } from '../../protocol/bytes'

export type Endpoint =
  | { readonly kind: 'tcp' | 'tls'; readonly addresses: readonly string[]; readonly port: number }
  | { readonly kind: 'unix'; readonly path: string }

type Addresses = Pick<ConfigValues, 'port' | 'tls-port' | 'bind' | 'unixsocket'>

const WARNING = 3
const CANNOT_LISTEN = 'Unable to listen on this port. Check server logs.'
const REFUSALS: Partial<Record<ParameterName, string>> = {
  port: CANNOT_LISTEN,
  'tls-port': CANNOT_LISTEN,
  bind: 'Failed to bind to specified addresses.',
}
const TLS_REFUSAL = 'Unable to update TLS configuration. Check server logs.'

function describe(endpoint: Endpoint): string {
  if (endpoint.kind === 'unix') return `name=unix,bind=${toBytes(endpoint.path)}`
  return `name=${endpoint.kind},${endpoint.addresses.map((address) => `bind=${address}`).join()},port=${endpoint.port}`
}

/**
 * Keeps INFO and CONFIG true to what an engine listens on. Node opens a socket asynchronously, so CONFIG SET
 * could not learn in time whether a move had worked: it gets the error that Redis gives when one has not.
 */
export class Endpoints {
  private static readonly byEngine = new WeakMap<Engine, Endpoints>()
  private readonly open = new Set<Endpoint>()
  private readonly configured: Addresses
  /** The text of each parameter that cannot change at present. */
  private readonly fixed = new Map<ParameterName, string>()
  private readonly tlsNames = (Object.keys(PARAMETERS) as ParameterName[]).filter((name) => name.startsWith('tls-'))

  private constructor(private readonly engine: Engine) {
    const { port, bind, unixsocket, 'tls-port': tlsPort } = engine.config.values
    this.configured = { port, bind, unixsocket, 'tls-port': tlsPort }
    for (const name of ['port', 'bind', ...this.tlsNames] as const) engine.config.onChange(name, () => this.guard(name))
  }

  static of(engine: Engine): Endpoints {
    if (!this.byEngine.has(engine)) this.byEngine.set(engine, new Endpoints(engine))
    return this.byEngine.get(engine)!
  }

  add(endpoint: Endpoint): void {
    this.open.add(endpoint)
    this.publish()
  }

  remove(endpoint: Endpoint): void {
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
    this.engine.log(WARNING, `ioredis-double cannot change ${name} while it listens. Restart it with the new value.`)
    throw new InvalidValue(REFUSALS[name] ?? TLS_REFUSAL)
  }
}
