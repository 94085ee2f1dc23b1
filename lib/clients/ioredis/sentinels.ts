// Where sentinels would send a client. They are not asked, for ioredis would reach them over the network.
import { toEndpoint } from '../../controls/address'
import { getSentinelGroup, getServer } from '../../controls/address-book'
import { type Address, book, keyOf } from '../../controls/book'
import type { Server } from '../../controls/server'
import { type Endpoint, SENTINEL_PORT } from '../../protocol/endpoint'
import { createsUnknown, isPort } from '../network/addresses'
import type { RedisOptions } from './options'
import { checkAddress } from './settings'

/** A replica as SENTINEL REPLICAS describes it. */
type Description = Record<string, string> & { ip: string; port: string }

/** What sentinels say of a group. It is plain data, which a parent can send to its child. */
export interface GroupLayout {
  readonly primary: Endpoint
  readonly replicas: readonly Description[]
}

export interface Destination {
  readonly server: Server
  readonly address: Address
}

export function sentinelsOf({ sentinels }: RedisOptions): Endpoint[] {
  return sentinels!.map((sentinel) => toEndpoint(sentinel, SENTINEL_PORT))
}

/** Throws what Node would if there is none. */
export function usableSentinels(options: RedisOptions): Endpoint[] {
  const endpoints = sentinelsOf(options)
  const usable = endpoints.filter(({ port }) => isPort(port))
  if (usable.length === 0) checkAddress(endpoints[0])
  return usable
}

/** The group is created if need be, and the sentinels watch it from now on. */
function layoutOf(name: string, sentinels: readonly Endpoint[]): GroupLayout {
  const group = getSentinelGroup(name)
  for (const endpoint of sentinels) group.addSentinel(endpoint)
  return { primary: group.primary.endpoint, replicas: group.describeReplicas() as Description[] }
}

/** Returns nothing if there is no such group, and the settings forbid making it. */
export function layoutOfGroup(name: string, sentinels: readonly Endpoint[]): GroupLayout | undefined {
  return createsUnknown() || book.sentinelGroups.has(name) ? layoutOf(name, sentinels) : undefined
}

function preferred(
  { preferredSlaves }: RedisOptions,
  running: Description[],
): Pick<Description, 'ip' | 'port'> | null | undefined {
  if (typeof preferredSlaves === 'function') return preferredSlaves(running)
  const byPriority = [preferredSlaves ?? []].flat().sort((a, b) => (a.prio ?? 1) - (b.prio ?? 1))
  return byPriority.find(({ ip, port }) => running.some((replica) => replica.ip === ip && replica.port === port))
}

/** Where ioredis would choose at random, it is the first that is running. */
function announcedTo(options: RedisOptions, { primary, replicas }: GroupLayout): Endpoint {
  const role: string | undefined = options.role
  if (role !== 'slave' && role !== 'slave-master') return primary
  const running = replicas.filter(({ flags }) => !flags.includes('disconnected'))
  if (running.length === 0 && role === 'slave-master') return primary
  if (replicas.length === 0) throw new Error(`ioredis-double: the sentinel group '${options.name}' has no replica`)
  const { ip, port } = running.length === 0 ? replicas[0] : (preferred(options, running) ?? running[0])
  return { host: ip, port: Number(port) }
}

function translated({ natMap }: RedisOptions, { host, port }: Endpoint): Endpoint | null | undefined {
  const key = `${host}:${port}`
  return typeof natMap === 'function' ? natMap(key) : natMap?.[key]
}

/** The address that the sentinels give a client, and what its `natMap` makes of that. */
export function wayBehindSentinels(
  options: RedisOptions,
  layout: GroupLayout,
): { announced: Endpoint; mapped: Endpoint | undefined } {
  const announced = announcedTo(options, layout)
  const mapped = translated(options, announced) || undefined
  if (mapped) checkAddress(mapped)
  return { announced, mapped }
}

/** An address that `natMap` gives stands for the server behind it, unless another server has it already. */
export function serverBehindSentinels(name: string, announced: Endpoint, mapped: Address | undefined): Server {
  const { servers } = getSentinelGroup(name)
  const server = servers.find(({ endpoint }) => keyOf(endpoint) === keyOf(announced)) ?? getServer(announced)
  // One address can lead to each primary in turn, as a proxy does, so it is not filed under any of them.
  return (mapped && book.servers.get(keyOf(mapped))) ?? server
}

export function destinationBehindSentinels(options: RedisOptions): Destination {
  const name = options.name!
  const { announced, mapped } = wayBehindSentinels(options, layoutOf(name, usableSentinels(options)))
  return { server: serverBehindSentinels(name, announced, mapped), address: mapped ?? announced }
}
