const MAX_BYTES = 32 * 2 ** 20

/** The latest items, up to a count and to 32 MB. The newest is kept whatever its size. */
export class BoundedLog<T extends { readonly bytes: number }> {
  private ring: (T | undefined)[] = []
  private oldest = 0
  private count = 0
  private bytes = 0

  constructor(private readonly capacity: number) {}

  /** The oldest first. */
  get items(): T[] {
    return Array.from({ length: this.count }, (_, i) => this.ring[(this.oldest + i) % this.capacity]!)
  }

  add(item: T): void {
    if (this.capacity === 0) return
    this.bytes += item.bytes
    while (this.count === this.capacity || (this.count > 0 && this.bytes > MAX_BYTES)) {
      this.bytes -= this.ring[this.oldest]!.bytes
      this.ring[this.oldest] = undefined
      this.oldest = (this.oldest + 1) % this.capacity
      this.count--
    }
    this.ring[(this.oldest + this.count++) % this.capacity] = item
  }

  clear(): void {
    this.ring = []
    this.oldest = this.count = this.bytes = 0
  }
}
