/** A string value that is edited in place. It grows by doubling, and bytes never written are zero. */
export class ByteBuffer {
  readonly type = 'string'
  private store: Buffer
  private used: number

  constructor(initial: string | Uint8Array = '') {
    this.store = Buffer.alloc(initial.length)
    this.used = initial.length
    if (typeof initial === 'string') this.store.write(initial, 'latin1')
    else this.store.set(initial)
  }

  get length(): number {
    return this.used
  }

  /** The contents, not copied: writes to it change the value. It is valid until the value grows. */
  get bytes(): Buffer {
    return this.store.subarray(0, this.used)
  }

  growTo(length: number): void {
    if (length > this.store.length) {
      const larger = Buffer.alloc(Math.max(length, 2 * this.store.length))
      this.store.copy(larger, 0, 0, this.used)
      this.store = larger
    }
    this.used = Math.max(this.used, length)
  }

  write(offset: number, bytes: string): void {
    this.growTo(offset + bytes.length)
    this.store.write(bytes, offset, 'latin1')
  }

  /** Like `String.prototype.slice`, for bounds within the value. */
  slice(start: number, end: number): string {
    return this.store.toString('latin1', start, end)
  }

  toString(): string {
    return this.slice(0, this.used)
  }

  clone(): ByteBuffer {
    return new ByteBuffer(this.bytes)
  }
}
