// What the engine asks of persistence, of replication and of a cluster. A feature fills each role when it starts.
import type { CommandError } from '../protocol/reply'
import type { Client } from './clients/client'
import type { Command } from './commands/command'

export interface Disk {
  /** The error that writes get while they cannot be kept. */
  readonly writeRefusal: string | undefined
  /** Makes the writes so far as durable as the settings promise. It comes before any reply leaves. */
  commit(): void
}

export interface ReplicationRole {
  /** A read-only replica leaves expiry and eviction to its primary. */
  readonly isReplica: boolean
  /** A replica's primary, as `host:port`. */
  readonly primaryAddress: string | undefined
  /** The number of bytes that have been sent to replicas. */
  readonly offset: number
  readonly hasReplicas: boolean
  /** Why a command with these flags may not run in this role. */
  refusal(flags: number): CommandError | undefined
  /** A client has gone, which may have been a replica. */
  forget(client: Client): void
}

export interface ClusterRole {
  /** The redirection, or other error, for a command whose keys this node does not serve. */
  redirection(client: Client, command: Command, argv: readonly string[]): CommandError | undefined
  /** The slot of a command's keys: undefined if it has none, and NaN if they differ. */
  slotOfCommand(command: Command, argv: readonly string[]): number | undefined
  /** Hands a message to the other nodes that must get it. */
  broadcast(channel: string, message: string, isSharded: boolean): void
}
