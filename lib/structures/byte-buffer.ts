import { roomAfterGrowth, roomFor, stringBytes } from './footprint/allocation'

/** A string value that is edited in place. It grows by doubling, and bytes never written are zero. */
export class ByteBuffer {
  readonly type = 'string'
  private store: Buffer
  private used: number
  /** The length that Redis's copy could reach without a new allocation. */
  private room: number

  constructor(initial: string | Uint8Array = '') {
    this.store = Buffer.alloc(initial.length)
    this.used = initial.length
    this.room = roomFor(initial.length)
    if (typeof initial === 'string') this.store.write(initial, 'latin1')
    else this.store.set(initial)
  }

  get length(): number {
    return this.used
  }

  /** The bytes that Redis would allocate for it. */
  get footprint(): number {
    return stringBytes(this.room)
  }

  /** The contents, not copied: writes to it change the value. It is valid until the value grows. */
  get bytes(): Buffer {
    return this.store.subarray(0, this.used)
  }

  byteAt(index: number): number {
    return this.store[index]
  }

  /** Notes that Redis would ask for exactly this much room, in place of its usual doubling. */
  reserve(length: number): void {
    this.room = length
  }

  get spareRoom(): number {
    return this.room - this.used
  }

  growTo(length: number): void {
    if (length > this.room) this.room = this.used === 0 ? roomFor(length) : roomAfterGrowth(length)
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

  /** Puts `bytes` in place of those in [start, end), and moves the rest to suit. */
  splice(start: number, end: number, bytes: ArrayLike<number>): void {
    const previous = this.used
    const length = previous + bytes.length - (end - start)
    this.growTo(length)
    this.store.copyWithin(start + bytes.length, end, previous)
    this.store.set(bytes, start)
    if (length < previous) this.store.fill(0, length, previous)
    this.used = length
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
