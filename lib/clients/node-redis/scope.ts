// The part of a server that a client of node-redis works in, for the matchers.
import { book, keyOf } from '../../controls/book'
import type { Server } from '../../controls/server'
import { findCommand } from '../../engine/commands/command'
import { keyPositions } from '../../engine/commands/key-positions'
import { type Scope, scopeOfCluster } from '../ioredis/scope'
import { isReal } from '../network/addresses'
import { optionsOfGroup } from './group-options'
import { topologyOf } from './groups'
import { addressIn, kindOf, type RedisClient } from './internals'
import { serverOnRoute } from './route'
import { stayOf } from './tenant'
import type { GroupKind } from './topology'

/** The scope, and a server that knows its commands. */
type Found = [Omit<Scope, 'keyPrefix'>, Server] | undefined

function ofClient(client: RedisClient): Found {
  const stay = stayOf(client)
  const address = addressIn(client.options)
  if (!stay && (client.isReady || isReal(address))) return undefined
  const server = stay?.server ?? serverOnRoute({ address })
  return server && [{ server, db: stay?.session?.db.index ?? client.options?.database ?? 0 }, server]
}

function ofPool(pool: object): Found {
  const { server, tenant } = stayOf(pool) ?? {}
  return server && [{ server, db: tenant?.client?.options?.database ?? 0 }, server]
}

function ofGroup(client: object, kind: GroupKind): Found {
  const topology = topologyOf(client, kind)
  if (!topology || topology.isReal) return undefined
  const route = topology.routeTo()
  const root = serverOnRoute(route)
  if (!root) return undefined
  if (route.cluster) return [scopeOfCluster(book.clusters.get(keyOf(route.cluster[0]))!), root]
  const server = route.sentinels && book.sentinelGroups.get(route.sentinels.name)!.primary
  return server && [{ server, db: optionsOfGroup(client)!.nodeClientOptions?.database ?? 0 }, server]
}

function find(given: object): Found {
  const kind = kindOf(given)
  if (kind === 'client') return ofClient(given as RedisClient)
  return kind === 'pool' ? ofPool(given) : kind && ofGroup(given, kind)
}

/** Returns nothing unless it is given an in-memory client, pool, cluster client or sentinel client. */
export function scopeOfNodeRedis(given: object): Scope | undefined {
  const found = find(given)
  if (!found) return undefined
  const [scope, { engine }] = found
  const keysAmong = (argv: readonly string[]): number[] => {
    const command = findCommand(engine.commands, argv)
    return command?.acceptsLength(argv.length) ? keyPositions(command, argv).map(({ index }) => index) : []
  }
  return { ...scope, keyPrefix: (given as { _keyPrefix?: Scope['keyPrefix'] })._keyPrefix ?? '', keysAmong }
}
