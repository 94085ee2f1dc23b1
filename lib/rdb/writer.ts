import { parseInt64 } from '../structures/numbers'
import { type RdbFormat, REDIS_8_FORMAT } from './format'

/** Writes the primitives of the RDB format. */
export class RdbWriter {
  private buffer = Buffer.allocUnsafe(256)
  private used = 0

  constructor(readonly format: RdbFormat = REDIS_8_FORMAT) {}

  get size(): number {
    return this.used
  }

  /** What has been written, not copied. */
  get written(): Buffer {
    return this.buffer.subarray(0, this.used)
  }

  /** Appends `count` bytes, for the caller to fill at once. */
  reserve(count: number): Buffer {
    this.makeRoom(count)
    return this.buffer.subarray(this.used, (this.used += count))
  }

  byte(value: number): void {
    this.makeRoom(1)
    this.buffer[this.used++] = value
  }

  raw(bytes: string | Uint8Array): void {
    this.makeRoom(bytes.length)
    if (typeof bytes === 'string') this.buffer.write(bytes, this.used, 'latin1')
    else this.buffer.set(bytes, this.used)
    this.used += bytes.length
  }

  length(value: number | bigint): void {
    if (value < 1 << 6) this.byte(Number(value))
    else if (value < 1 << 14) this.reserve(2).writeUInt16BE(0x4000 | Number(value))
    else if (value < 2 ** 32) {
      this.byte(0x80)
      this.reserve(4).writeUInt32BE(Number(value))
    } else {
      this.byte(0x81)
      this.reserve(8).writeBigUInt64BE(BigInt(value))
    }
  }

  /** Text that is a 32-bit integer is stored as one, as Redis stores it. Nothing is compressed. */
  string(bytes: string | Uint8Array): void {
    const integer = typeof bytes === 'string' && bytes.length <= 11 ? parseInt64(bytes) : undefined
    if (typeof integer === 'number' && (integer | 0) === integer) {
      const encoding = (integer << 24) >> 24 === integer ? 0 : (integer << 16) >> 16 === integer ? 1 : 2
      this.byte(0xc0 + encoding)
      this.reserve(1 << encoding).writeIntLE(integer, 0, 1 << encoding)
    } else {
      this.length(bytes.length)
      this.raw(bytes)
    }
  }

  private makeRoom(count: number): void {
    if (this.used + count <= this.buffer.length) return
    const larger = Buffer.allocUnsafe(Math.max(this.used + count, Math.ceil(this.buffer.length * 1.5)))
    this.buffer.copy(larger, 0, 0, this.used)
    this.buffer = larger
  }
}
