export interface ScanPage {
  readonly cursor: number
  readonly keys: string[]
}

/** The keys in a dense array. Removal moves the last key into the gap. */
class KeyIndex {
  readonly keys: string[] = []
  private readonly positions = new Map<string, number>()

  add(key: string): void {
    this.positions.set(key, this.keys.push(key) - 1)
  }

  remove(key: string): void {
    const position = this.positions.get(key)!
    const last = this.keys.pop()!
    this.positions.delete(key)
    if (last === key) return
    this.keys[position] = last
    this.positions.set(last, position)
  }
}

/**
 * A map in insertion order that also offers cursors and O(1) access by position. The index behind
 * those is built at first use, so a collection that is never scanned or sampled does not pay for it.
 */
export class Dict<V> {
  private readonly map = new Map<string, V>()
  private index: KeyIndex | undefined = undefined

  get size(): number {
    return this.map.size
  }

  get(key: string): V | undefined {
    return this.map.get(key)
  }

  has(key: string): boolean {
    return this.map.has(key)
  }

  /** Returns whether the key is new. */
  set(key: string, value: V): boolean {
    const before = this.map.size
    if (this.map.set(key, value).size === before) return false
    this.index?.add(key)
    return true
  }

  delete(key: string): boolean {
    if (!this.map.delete(key)) return false
    this.index?.remove(key)
    return true
  }

  keys(): IterableIterator<string> {
    return this.map.keys()
  }

  values(): IterableIterator<V> {
    return this.map.values()
  }

  entries(): IterableIterator<[string, V]> {
    return this.map.entries()
  }

  /** The key at a position in [0, size). Positions are in no useful order: they serve random choices. */
  keyAt(position: number): string {
    return this.indexedKeys()[position]
  }

  /**
   * One page of a scan that starts and ends at cursor 0. The cursor walks the index downwards and a
   * key only ever moves downwards, so a key that is present throughout is returned at least once.
   */
  scan(cursor: number, count: number): ScanPage {
    if (cursor === 0 && count >= this.size) return { cursor: 0, keys: [...this.keys()] }
    const end = cursor === 0 ? this.size : Math.min(cursor, this.size)
    const start = Math.max(end - count, 0)
    return { cursor: start, keys: this.indexedKeys().slice(start, end) }
  }

  private indexedKeys(): string[] {
    if (!this.index) {
      this.index = new KeyIndex()
      for (const key of this.keys()) this.index.add(key)
    }
    return this.index.keys
  }
}
