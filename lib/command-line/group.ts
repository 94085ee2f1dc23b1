import { resolve } from 'node:path'
import { keyLoadedBy } from '../controls/load'
import type { Server, ServerOptions } from '../controls/server'
import { warnOfAclEncoding } from '../engine/acl/file'
import { Config } from '../engine/config/config'
import type { ConfigValues, ParameterName } from '../engine/config/parameters'
import { LogLevel } from '../engine/log'
import { clampMaxClients, rationDescriptors } from '../features/listeners/descriptors'
import type { Listener } from '../features/listeners/types'
import { replicationOf } from '../features/topology/replication'
import { kindOf } from '../profiles'
import { toBuffer, toBytes, toText } from '../protocol/bytes'
import { LAST_PORT } from '../protocol/endpoint'
import { isAboutFiles } from './effective'
import type { Invocation } from './flags'
import { createLayout, type Layout } from './layout'
import { print, printCommands, printLog, warnOfIgnored } from './output'
import { readSeedFile } from './seed-file'
import type { Settings } from './settings'
import { declareUsers } from './users'

type Parameters = readonly [name: ParameterName, text: string][]

/** The rest, passwords included, are for the data servers. */
const FOR_SENTINELS: readonly ParameterName[] = [
  'protected-mode',
  'loglevel',
  'tcp-backlog',
  'tcp-keepalive',
  'replica-announce-ip',
]

function checkNetwork({ bind, unixsocket, 'tls-port': tlsPort }: Readonly<ConfigValues>): void {
  if (unixsocket || tlsPort !== 0) {
    throw new Error('--cluster, --sentinel and --replicas serve plain TCP only: leave out unixsocket and tls-port')
  }
  if (bind.length === 0) throw new Error('There is nowhere to listen: give bind an address')
}

/** Without a `dir`, a server opens no data file. */
function serverOptions(
  settings: Settings,
  parameters: Parameters,
  { dir, aclfile }: Readonly<ConfigValues>,
): ServerOptions {
  const kept = settings.spelled(parameters.filter(([name]) => !isAboutFiles(name) && name !== 'port'))
  const config = Object.fromEntries(kept.map(([name, text]) => [name, toBuffer(text)]))
  return { config: aclfile ? { ...config, aclfile: resolve(dir, toText(aclfile)) } : config, historyLimit: 0 }
}

function describeRole({ sentinels, group }: Layout, server: Server, listeners: readonly Listener[]): string {
  if (sentinels.includes(server)) return 'sentinel'
  const followed = replicationOf(server.engine).upstream?.primary
  const index = group.servers.findIndex(({ engine }) => replicationOf(engine) === followed)
  return followed ? `replica of ${listeners[index].port}` : 'primary'
}

/** SHUTDOWN stops one server, and the process ends with the last. A signal stops all: there is nothing to save. */
function handleStops(servers: readonly Server[], listeners: readonly Listener[]): void {
  const stop = (index: number): void => {
    const { engine } = servers[index]
    if (engine.isStopped) return
    servers[index].stop()
    void listeners[index].close()
    engine.log(LogLevel.notice, 'Stopped')
    if (servers.every((server) => server.engine.isStopped)) process.exit(0)
  }
  servers.forEach(({ engine }, index) => (engine.host.exit = () => stop(index)))
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => servers.forEach((_, index) => stop(index)))
}

/**
 * Starts several servers in this process. They keep no files: roles and slots start afresh each time, so after
 * a failover a restart would put an old primary's data over that of its successor.
 */
export async function runGroup(invocation: Invocation, settings: Settings): Promise<void> {
  const { own, configFile } = invocation
  const parameters = settings.parameters(own.has('cluster'))
  const { values } = new Config(settings.profile.parameters, settings.spelled(parameters))
  checkNetwork(values)
  const seed = (own.get('load') ?? []).flatMap((path) => readSeedFile(path, settings.profile))
  const layout = createLayout(invocation, {
    ...serverOptions(settings, parameters, values),
    ...kindOf(settings.profile),
  })
  const { group, sentinels } = layout
  const { servers } = group
  group.clock.ignoreFakeTimers()
  if (values.port + servers.length - 1 > LAST_PORT) {
    throw new Error(`${servers.length} servers need a first port no higher than ${LAST_PORT - servers.length + 1}`)
  }

  for (const server of servers) {
    const { engine } = server
    if (sentinels.includes(server)) engine.config.set(parameters.filter(([name]) => FOR_SENTINELS.includes(name)))
    else {
      engine.commands = settings.commands
      declareUsers(engine, settings.users)
    }
    engine.host.configFile = configFile ? toBytes(resolve(configFile)) : ''
    // An unknown address must not stand for a new, empty server, whose replica would lose its data.
    const { findPeer } = engine.host
    engine.host.findPeer = (endpoint) => findPeer(endpoint, false)
  }
  for (const argv of seed) {
    const { engine } = layout.primaryFor(keyLoadedBy(argv))
    engine.atomically(() => engine.applyQuietly(0, argv))
  }

  rationDescriptors()
  // No client is let in until every server has its address.
  for (const server of servers) server.stop()
  const { listeners } = await group.listen({ port: values.port, host: values.bind })
  group.start()
  handleStops(servers, listeners)

  servers.forEach((server, index) => {
    const label = `${listeners[index].port} `
    printLog(server.engine, label)
    clampMaxClients(server.engine)
    server.engine.memory.warnIfOverLimit()
    if (own.has('monitor')) printCommands(server.engine, label)
    print(`${listeners[index].url} ${describeRole(layout, server, listeners)}`)
  })
  warnOfIgnored(servers[0].engine, [...settings.ignored, ...settings.given.filter(isAboutFiles)])
  warnOfAclEncoding(servers[0].engine)
  print('No data file is read or written: the data is lost when this process ends')
  const entries = sentinels.length > 0 ? listeners.slice(-sentinels.length) : [listeners[0]]
  print(`Ready to accept connections to ${layout.title} at ${entries.map(({ url }) => url).join(' and ')}`)
}
