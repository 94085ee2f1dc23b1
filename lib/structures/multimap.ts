/** Sets of values by key, in insertion order. A key with no values is absent. */
export class Multimap<K, V> {
  private readonly sets = new Map<K, Set<V>>()

  /** The number of keys. */
  get size(): number {
    return this.sets.size
  }

  get(key: K): ReadonlySet<V> | undefined {
    return this.sets.size === 0 ? undefined : this.sets.get(key)
  }

  keys(): IterableIterator<K> {
    return this.sets.keys()
  }

  entries(): IterableIterator<[K, ReadonlySet<V>]> {
    return this.sets.entries()
  }

  add(key: K, value: V): void {
    const values = this.sets.get(key)
    if (values) values.add(value)
    else this.sets.set(key, new Set([value]))
  }

  delete(key: K, value: V): void {
    const values = this.sets.get(key)
    if (values?.delete(value) && values.size === 0) this.sets.delete(key)
  }
}
