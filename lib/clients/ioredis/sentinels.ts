// Where sentinels would send a client. They are not asked, for ioredis would reach them over the network.
import { toEndpoint } from '../../controls/address'
import { getSentinelGroup, getServer } from '../../controls/address-book'
import { type Address, book, keyOf } from '../../controls/book'
import type { SentinelGroup } from '../../controls/sentinel-group'
import type { Server } from '../../controls/server'
import { type Endpoint, SENTINEL_PORT } from '../../protocol/endpoint'
import { isPort } from '../network/addresses'
import type { RedisOptions } from './options'
import { checkAddress } from './settings'

/** A replica as SENTINEL REPLICAS describes it. */
type Description = Record<string, string> & { ip: string; port: string }

export interface Destination {
  readonly server: Server
  readonly address: Address
}

export function sentinelsOf({ sentinels }: RedisOptions): Endpoint[] {
  return sentinels!.map((sentinel) => toEndpoint(sentinel, SENTINEL_PORT))
}

function groupOf(options: RedisOptions): SentinelGroup {
  const endpoints = sentinelsOf(options)
  const usable = endpoints.filter(({ port }) => isPort(port))
  if (usable.length === 0) checkAddress(endpoints[0])
  const group = getSentinelGroup(options.name!)
  for (const endpoint of usable) group.addSentinel(endpoint)
  return group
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
function announcedTo(options: RedisOptions, group: SentinelGroup): Endpoint {
  const role: string | undefined = options.role
  if (role !== 'slave' && role !== 'slave-master') return group.primary.endpoint
  const replicas = group.describeReplicas() as Description[]
  const running = replicas.filter(({ flags }) => !flags.includes('disconnected'))
  if (running.length === 0 && role === 'slave-master') return group.primary.endpoint
  if (replicas.length === 0) throw new Error(`ioredis-double: the sentinel group '${group.name}' has no replica`)
  const { ip, port } = running.length === 0 ? replicas[0] : (preferred(options, running) ?? running[0])
  return { host: ip, port: Number(port) }
}

function translated({ natMap }: RedisOptions, { host, port }: Endpoint): Endpoint | null | undefined {
  const key = `${host}:${port}`
  return typeof natMap === 'function' ? natMap(key) : natMap?.[key]
}

/** An address that `natMap` gives stands for the server behind it, unless another server has it already. */
export function destinationBehindSentinels(options: RedisOptions): Destination {
  const group = groupOf(options)
  const announced = announcedTo(options, group)
  const server = group.servers.find(({ endpoint }) => keyOf(endpoint) === keyOf(announced)) ?? getServer(announced)
  const mapped = translated(options, announced)
  if (!mapped) return { server, address: announced }
  checkAddress(mapped)
  const present = book.servers.get(keyOf(mapped))
  // One address can lead to each primary in turn, as a proxy does, so it is not filed under any of them.
  return { server: present ?? server, address: mapped }
}
