import { resolve } from 'node:path'
import { warnOfAclEncoding } from '../engine/acl/file'
import type { ConfigValues } from '../engine/config/parameters'
import { Engine } from '../engine/engine'
import { LogLevel } from '../engine/log'
import { listeners } from '../features/listeners'
import { clampMaxClients, rationDescriptors } from '../features/listeners/descriptors'
import type { Listener, ListenOptions } from '../features/listeners/types'
import { persistenceOf } from '../features/persistence/persistence'
import { toBytes, toText } from '../protocol/bytes'
import type { Invocation } from './flags'
import { print, printCommands, printLog, warnOfIgnored } from './output'
import { readSeedFile } from './seed-file'
import type { Settings } from './settings'
import { stopOnSignals } from './signals'
import { declareUsers } from './users'

function placesToListen(values: Readonly<ConfigValues>): ListenOptions[] {
  const { bind: host, port, unixsocket, 'tls-port': tlsPort } = values
  const places: ListenOptions[] = []
  if (host.length > 0 && (port !== 0 || (tlsPort === 0 && !unixsocket))) places.push({ host, port })
  if (unixsocket) places.push({ path: resolve(values.dir, toText(unixsocket)) })
  if (host.length > 0 && tlsPort !== 0) places.push({ host, port: tlsPort, tls: true })
  if (places.length === 0) throw new Error('There is nowhere to listen: give bind an address, or set unixsocket')
  return places
}

/**
 * Starts one server. All input is checked, and every port taken, before a data file is opened: a second
 * start in the same folder must not touch the files of the server that is running there.
 */
export async function runStandalone({ own, configFile }: Invocation, settings: Settings): Promise<void> {
  const engine = new Engine({
    profile: { ...settings.profile, commands: settings.commands },
    config: settings.spelled(settings.parameters()),
  })
  printLog(engine)
  declareUsers(engine, settings.users)
  const seed = (own.get('load') ?? []).flatMap((path) => readSeedFile(path, settings.profile))
  warnOfIgnored(engine, [...settings.ignored])
  warnOfAclEncoding(engine)
  rationDescriptors()
  clampMaxClients(engine)

  const open: Listener[] = []
  const closeListeners = (): void => open.forEach((listener) => void listener.close())
  engine.isStopped = true
  try {
    for (const place of placesToListen(engine.config.values))
      open.push(await engine.features.use(listeners).listen(place))
    persistenceOf(engine).open()
    engine.atomically(() => seed.forEach((argv) => engine.applyQuietly(0, argv)))
  } catch (thrown) {
    closeListeners()
    throw thrown
  }
  engine.isStopped = false
  engine.memory.warnIfOverLimit()

  engine.host.configFile = configFile ? toBytes(resolve(configFile)) : ''
  engine.host.exit = () => {
    closeListeners()
    engine.log(LogLevel.notice, 'Stopped')
    process.exit(0)
  }
  stopOnSignals(engine)
  if (own.has('monitor')) printCommands(engine)
  const { save, appendonly, dir } = engine.config.values
  engine.log(LogLevel.notice, save.length > 0 || appendonly ? `Keeping data in ${dir}` : 'Saving is off')
  print(`Ready to accept connections at ${open.map(({ url }) => url).join(' and ')}`)
}
