// A server as the argument of `expect` sees it.
import { prefixedPositions, type Scope, scopeOfClient, scopeOfCluster } from '../clients/ioredis/scope'
import { nodeRedisIfIntercepted } from '../clients/network/watch'
import { wrongArgument } from '../controls/checks'
import type { HistoryEntry } from '../controls/history'
import type { Server } from '../controls/server'
import type { ServerCluster } from '../controls/server-cluster'
import { scalarToBytes, valueFromBytes } from '../controls/text'

export function scopeOf(subject: unknown): Scope {
  if (typeof subject === 'object' && subject !== null) {
    // Not instanceof: a server outlives jest.resetModules(), and its class does not.
    if ('faults' in subject && 'inspect' in subject) return { server: subject as Server, keyPrefix: '' }
    if ('faults' in subject && 'serverFor' in subject) return scopeOfCluster(subject as ServerCluster)
    const scope = nodeRedisIfIntercepted()?.scopeOfNodeRedis(subject) ?? scopeOfClient(subject)
    if (scope) return scope
  }
  throw wrongArgument('the argument of expect()', 'a ServerCluster, an in-memory client or a Server', subject)
}

export function fullKey({ keyPrefix }: Scope, key: unknown): string | Buffer {
  return valueFromBytes(scalarToBytes("'keyPrefix'", keyPrefix) + scalarToBytes('the key', key))
}

/** The arguments as the client would be given them. Returns nothing if a key lies outside its prefix. */
export function unprefixedArguments(scope: Scope, { command, args }: HistoryEntry): (string | Buffer)[] | undefined {
  const prefix = scalarToBytes("'keyPrefix'", scope.keyPrefix)
  if (prefix === '') return args
  const words = args.map((arg) => scalarToBytes('an argument', arg))
  const keys = scope.keysAmong?.([command, ...words])
  const isKey = keys ? words.map((_, i) => keys.includes(i + 1)) : prefixedPositions(command, args)
  if (words.some((word, i) => isKey[i] && !word.startsWith(prefix))) return undefined
  return words.map((word, i) => valueFromBytes(isKey[i] ? word.slice(prefix.length) : word))
}
