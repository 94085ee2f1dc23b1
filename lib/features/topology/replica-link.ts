import type { Endpoint } from '../../protocol/endpoint'

export type Commands = readonly (readonly string[])[]

/** A primary's view of one replica, in memory or across a socket. */
export interface ReplicaLink {
  readonly endpoint: Endpoint
  /** How far into the stream the replica has applied. */
  readonly acknowledged: number
  /** The seconds since it last said so. */
  readonly lag: number
  /** Whether the replica's append-only log has the stream up to `offset` on disk. */
  hasLogged(offset: number): boolean
  /** `offset` is where the stream stands after these commands, and `encoded` their bytes. */
  send(commands: Commands, encoded: Buffer[], offset: number): void
  /** The link is over: the primary has stopped, or has taken other data. */
  drop(): void
}
