import type { Dropped } from '../../controls/history'
import type { Server } from '../../controls/server'
import type { ServerCluster } from '../../controls/server-cluster'
import { clusterOfClient } from './adapt-cluster'
import type { RedisOptions } from './options'
import { Command } from './passthrough'

/** The part of a server that a client works in. */
export interface Scope {
  readonly server: Pick<Server, 'inspect' | 'dump' | 'history' | 'messages' | 'droppedHistory'>
  /** Absent for a whole server. */
  readonly db?: number
  readonly keyPrefix: string | Buffer
  /** The indexes of the words of a command that get the prefix. Absent where ioredis decides that. */
  keysAmong?(argv: readonly string[]): number[]
}

interface Client {
  options: RedisOptions
  condition?: { select?: number | string } | null
}

/** A cluster, seen as one server. */
export function scopeOfCluster(cluster: ServerCluster, keyPrefix: Scope['keyPrefix'] = ''): Scope {
  const server: Scope['server'] = {
    inspect: (key) => cluster.serverFor(key).inspect(key),
    dump: () => cluster.dump(),
    history: (match) => cluster.history(match),
    messages: (channel) => cluster.servers.flatMap((each) => each.messages(channel)).sort((a, b) => a.time - b.time),
    droppedHistory() {
      const all = cluster.servers.map((each) => each.droppedHistory())
      const total = (kind: keyof Dropped): number => all.reduce((sum, dropped) => sum + dropped[kind], 0)
      return { commands: total('commands'), messages: total('messages') }
    },
  }
  return { server, keyPrefix }
}

/** Returns nothing unless it is given an in-memory client, of any copy of ioredis. */
export function scopeOfClient(given: object): Scope | undefined {
  const cluster = clusterOfClient(given)
  if (cluster) return scopeOfCluster(cluster, (given as Client).options.keyPrefix)
  if (!('sendCommand' in given && 'options' in given && 'server' in given)) return undefined
  const { options, condition } = given as Client
  const db = Number(condition?.select ?? options.db ?? 0)
  return { server: given.server as Server, db, keyPrefix: options.keyPrefix ?? '' }
}

/** For each argument, whether ioredis puts `keyPrefix` before it. */
export function prefixedPositions(command: string, args: readonly (string | Buffer)[]): boolean[] {
  const words = args.map(String)
  const prefixed = new Command(command, [...words], { keyPrefix: ':' }).args
  return words.map((word, i) => String(prefixed[i]) !== word)
}
