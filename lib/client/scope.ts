import type { Server } from '../controls/server'
import { serverOf } from './connector'
import type { RedisOptions } from './options'
import { Command } from './passthrough'

/** The part of a server that a client works in. */
export interface Scope {
  readonly server: Server
  /** Absent for a whole server. */
  readonly db?: number
  readonly keyPrefix: string | Buffer
}

interface Client {
  options: RedisOptions
  condition?: { select?: number | string } | null
}

/** Returns nothing unless it is given an in-memory client, of any copy of ioredis. */
export function scopeOfClient(given: object): Scope | undefined {
  if (!('sendCommand' in given && 'options' in given && 'server' in given)) return undefined
  const { options, condition } = given as Client
  const db = Number(condition?.select ?? options.db ?? 0)
  return { server: serverOf(options), db, keyPrefix: options.keyPrefix ?? '' }
}

/** For each argument, whether ioredis puts `keyPrefix` before it. */
export function prefixedPositions(command: string, args: readonly (string | Buffer)[]): boolean[] {
  const words = args.map(String)
  const prefixed = new Command(command, [...words], { keyPrefix: ':' }).args
  return words.map((word, i) => String(prefixed[i]) !== word)
}
