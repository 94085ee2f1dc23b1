import type { Database, Watcher } from './database'

/** The keys that one client watches. */
export class Watches implements Watcher {
  private keys: { readonly db: Database; readonly key: string; readonly existed: boolean }[] = []
  private tripped = false

  get size(): number {
    return this.keys.length
  }

  get isTripped(): boolean {
    return this.tripped
  }

  add(db: Database, key: string): void {
    if (this.tripped || db.watchers.get(key)?.has(this)) return
    // A key that is already past its TTL goes now, so that its removal does not count as a change.
    const existed = db.peek(key) !== undefined
    db.watchers.add(key, this)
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
    for (const { db, key } of this.keys) db.watchers.delete(key, this)
    this.keys = []
    this.tripped = false
  }
}
