import type { Client } from './client'
import type { Command } from '../commands/command'
import type { Database } from '../keyspace/database'

export interface QueuedCommand {
  readonly command: Command
  readonly argv: readonly string[]
  /** The milliseconds that a fault adds to its execution time. */
  readonly extraTime: number
}

/** What a client has queued since MULTI. */
export class Transaction {
  readonly queue: QueuedCommand[] = []
  /** The flags of all queued commands together. */
  flags = 0
  /** A command was refused while queueing, so EXEC will abort. */
  isRejected = false

  add(queued: QueuedCommand, flags: number): void {
    this.queue.push(queued)
    this.flags |= flags
  }
}

/** The keys that one client watches. */
export class Watches {
  private keys: { readonly db: Database; readonly key: string; readonly existed: boolean }[] = []
  private tripped = false

  constructor(private readonly client: Client) {}

  get size(): number {
    return this.keys.length
  }

  get isTripped(): boolean {
    return this.tripped
  }

  add(db: Database, key: string): void {
    if (this.tripped || db.watchers.get(key)?.has(this.client)) return
    // A key that is already past its TTL goes now, so that its removal does not count as a change.
    const existed = db.peek(key) !== undefined
    db.watchers.add(key, this.client)
    this.keys.push({ db, key, existed })
  }

  /** Whether a watched key has been written to or has passed its TTL. */
  check(): boolean {
    // During a pause an expired key is only hidden, which trips nothing by itself.
    if (this.keys.some(({ db, key, existed }) => !db.peek(key) && existed)) this.trip()
    return this.tripped
  }

  /** A key has gone, which is no change if it was absent or past its TTL all the while it was watched. */
  noteRemoval(db: Database, key: string): void {
    if (this.keys.some((watched) => watched.db === db && watched.key === key && watched.existed)) this.trip()
  }

  trip(): void {
    this.clear()
    this.tripped = true
  }

  clear(): void {
    for (const { db, key } of this.keys) db.watchers.delete(key, this.client)
    this.keys = []
    this.tripped = false
  }
}
