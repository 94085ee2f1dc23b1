import type { Traits } from '../traits'
import { REPLY_BUFFER_BYTES } from './buffer-limits'
import type { Invoked } from './call'
import type { Client } from './client'

export interface DescriptionHost {
  readonly traits: Traits
  readonly nowInSeconds: number
  readonly observers: { readonly monitors: ReadonlySet<Client> }
  readonly dispatcher: { readonly running: Invoked | undefined }
}

const secondsSince = (engine: DescriptionHost, time: number): number =>
  Math.max(engine.nowInSeconds - Math.floor(time / 1000), 0)

export const ageOf = (engine: DescriptionHost, client: Client): number => secondsSince(engine, client.createdAt)

export const idleTimeOf = (engine: DescriptionHost, client: Client): number => secondsSince(engine, client.lastActiveAt)

const bytesOf = (argv: readonly string[]): number => argv.reduce((sum, word) => sum + word.length, 0)

/** The length of a command in RESP. */
function requestBytesOf(argv: readonly string[]): number {
  return argv.reduce((sum, { length }) => sum + `$${length}\r\n\r\n`.length + length, `*${argv.length}\r\n`.length)
}

export function flagsOf(engine: DescriptionHost, client: Client): string {
  const { tracker } = client
  const letters = {
    O: engine.observers.monitors.has(client),
    S: client.isReplicaLink,
    P: client.subscriptions,
    x: client.transaction,
    b: client.isWaiting,
    t: tracker,
    R: tracker?.isRedirectBroken,
    B: tracker?.mode === 'bcast',
    d: client.watches.isTripped,
    c: client.connection?.isClosing,
    U: client.connection?.transport.isUnixSocket,
    r: client.readsFromReplica,
    e: client.isSparedEviction,
    T: client.leavesKeysUntouched,
  }
  const raised = Object.entries(letters).filter(([, isRaised]) => isRaised)
  return raised.map(([letter]) => letter).join('') || 'N'
}

/** The bytes that the server holds for a client. */
export function buffersOf(
  engine: DescriptionHost,
  client: Client,
): Record<'queryBytes' | 'argumentBytes' | 'queuedBytes' | 'outputBytes' | 'totalBytes', number> {
  const { connection, transaction } = client
  const running = engine.dispatcher.running?.client === client ? engine.dispatcher.running.argv : undefined
  const queryBytes = (connection?.bufferedInputBytes ?? 0) + (running ? requestBytesOf(running) : 0)
  const argumentBytes = bytesOf(running ?? client.blocked?.argv ?? connection?.postponedCommand ?? [])
  const queuedBytes = transaction?.queue.reduce((sum, { argv }) => sum + bytesOf(argv), 0) ?? 0
  const outputBytes = connection?.bufferedOutputBytes ?? 0
  const totalBytes = Math.max(outputBytes, REPLY_BUFFER_BYTES) + queryBytes + argumentBytes + queuedBytes
  return { queryBytes, argumentBytes, queuedBytes, outputBytes, totalBytes }
}

/** The fields of CLIENT LIST that a server with these traits does not have. */
function absentFields(traits: Traits): string[] {
  return [
    ...(traits.clientLacksOptionsOf62 ? ['laddr', 'redir'] : []),
    ...(traits.clientLacksFieldsOf70 ? ['ssub', 'multi-mem', 'rbs', 'rbp', 'resp'] : []),
    ...(traits.clientLacksLibrary ? ['lib-name', 'lib-ver'] : []),
    ...(traits.clientLacksOptionsOf74 ? ['watch'] : []),
    ...(traits.clientLacksThread ? ['io-thread'] : []),
    ...(traits.redirectsWithoutCluster ? [] : ['capa']),
    ...(traits.countsClientTraffic ? [] : ['tot-net-in', 'tot-net-out', 'tot-cmds']),
  ]
}

export const capabilitiesOf = (client: Client): string => (client.followsRedirects ? 'r' : '')

/** A line of CLIENT LIST. The double has no descriptors or fixed buffers: `fd` is the id, and sizes are estimates. */
export function describeClient(engine: DescriptionHost, client: Client): string {
  const { connection, subscriptions, transaction } = client
  const { queryBytes, argumentBytes, queuedBytes, outputBytes, totalBytes } = buffersOf(engine, client)
  const fields = {
    id: client.id,
    addr: client.address,
    laddr: connection?.transport.localAddress ?? '',
    fd: connection ? client.id : -1,
    name: client.name,
    age: ageOf(engine, client),
    idle: idleTimeOf(engine, client),
    flags: flagsOf(engine, client),
    capa: capabilitiesOf(client),
    db: client.db.index,
    sub: subscriptions?.channel.size ?? 0,
    psub: subscriptions?.pattern.size ?? 0,
    ssub: subscriptions?.shard.size ?? 0,
    multi: transaction?.queue.length ?? -1,
    watch: client.watches.size,
    qbuf: queryBytes,
    'qbuf-free': 0,
    'argv-mem': argumentBytes,
    'multi-mem': queuedBytes,
    rbs: REPLY_BUFFER_BYTES,
    rbp: REPLY_BUFFER_BYTES,
    obl: Math.min(outputBytes, REPLY_BUFFER_BYTES),
    oll: outputBytes > REPLY_BUFFER_BYTES ? 1 : 0,
    omem: Math.max(outputBytes - REPLY_BUFFER_BYTES, 0),
    'tot-mem': totalBytes,
    events: 'r',
    cmd: client.lastCommand?.shownName ?? 'NULL',
    user: client.user.name,
    redir: client.tracker?.redirect ?? -1,
    resp: client.protocol,
    'lib-name': client.libraryName,
    'lib-ver': client.libraryVersion,
    'io-thread': 0,
    'tot-net-in': connection?.bytesReceived ?? 0,
    'tot-net-out': connection?.bytesSent ?? 0,
    'tot-cmds': client.commandsRun,
  }
  const absent = absentFields(engine.traits)
  const pairs = Object.entries(fields)
    .filter(([name]) => !absent.includes(name))
    .map(([name, value]) => `${name}=${value}`)
  return `${pairs.join(' ')}\n`
}
