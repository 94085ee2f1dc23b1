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
 * The keys in order of arrival, each with a number that it keeps for as long as it stays. A cursor is such a
 * number, so no removal or addition can make a scan repeat a key or miss one.
 */
class ScanOrder {
  private readonly numbersByKey = new Map<string, number>()
  /** A removed key leaves a gap, until half are gaps. */
  private keys: (string | undefined)[] = []
  private numbers: number[] = []
  private lastNumber = 0

  add(key: string): void {
    this.numbersByKey.set(key, ++this.lastNumber)
    this.keys.push(key)
    this.numbers.push(this.lastNumber)
  }

  remove(key: string): void {
    this.keys[this.countBelow(this.numbersByKey.get(key)!)] = undefined
    this.numbersByKey.delete(key)
    while (this.keys.length > 0 && this.keys.at(-1) === undefined) {
      this.keys.pop()
      this.numbers.pop()
    }
    if (this.keys.length <= 2 * this.numbersByKey.size) return
    this.keys = [...this.numbersByKey.keys()]
    this.numbers = [...this.numbersByKey.values()]
  }

  /** From the newest key to the oldest, so that a scan ends however many keys are added meanwhile. */
  page(cursor: number, count: number): ScanPage {
    const keys: string[] = []
    let position = cursor === 0 ? this.keys.length : this.countBelow(cursor)
    for (; position > 0; position--) {
      const key = this.keys[position - 1]
      if (key === undefined) continue
      if (keys.length === count) break
      keys.push(key)
    }
    return { cursor: position === 0 ? 0 : this.numbers[position - 1] + 1, keys: keys.reverse() }
  }

  private countBelow(number: number): number {
    let [low, high] = [0, this.numbers.length]
    while (low < high) {
      const middle = (low + high) >>> 1
      if (this.numbers[middle] < number) low = middle + 1
      else high = middle
    }
    return low
  }
}

/**
 * A map in insertion order that also offers cursors and O(1) access by position. The indexes behind
 * those are built at first use, so a collection that is never scanned or sampled does not pay for them.
 */
export class Dict<V> {
  private readonly map = new Map<string, V>()
  private index: KeyIndex | undefined = undefined
  private scanOrder: ScanOrder | undefined = undefined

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
    this.scanOrder?.add(key)
    return true
  }

  delete(key: string): boolean {
    if (!this.map.delete(key)) return false
    this.index?.remove(key)
    this.scanOrder?.remove(key)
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
    return (this.index ??= this.filled(new KeyIndex())).keys[position]
  }

  /** One page of a scan that starts and ends at cursor 0. A key that is present throughout is returned exactly once. */
  scan(cursor: number, count: number): ScanPage {
    if (cursor === 0 && count >= this.size) return { cursor: 0, keys: [...this.keys()] }
    return (this.scanOrder ??= this.filled(new ScanOrder())).page(cursor, count)
  }

  private filled<Index extends KeyIndex | ScanOrder>(index: Index): Index {
    for (const key of this.keys()) index.add(key)
    return index
  }
}
