import { constants } from 'node:buffer'
import { CorruptData, REDIS_8_FORMAT } from './format'
import { decompressLzf } from './lzf'

const LENGTH_32 = 0x80
const LENGTH_64 = 0x81
const FIRST_ENCODED = 0xc0
const COMPRESSED = 0xc3

/** Reads the primitives of the RDB format. Every method throws CorruptData rather than read past the end. */
export class RdbReader {
  position = 0
  /** Of the data, once that is known. */
  version = REDIS_8_FORMAT.version

  constructor(private readonly buffer: Buffer) {}

  get remaining(): number {
    return this.buffer.length - this.position
  }

  /** Not a copy. */
  bytes(count: number): Buffer {
    if (count > this.remaining) throw new CorruptData('unexpected end of data')
    return this.buffer.subarray(this.position, (this.position += count))
  }

  byte(): number {
    if (this.remaining === 0) throw new CorruptData('unexpected end of data')
    return this.buffer[this.position++]
  }

  /** Inexact beyond 2^53. */
  length(): number {
    return Number(this.exactLength())
  }

  exactLength(): number | bigint {
    const first = this.byte()
    if (first < 0x40) return first
    if (first < LENGTH_32) return ((first & 0x3f) << 8) | this.byte()
    if (first === LENGTH_32) return this.bytes(4).readUInt32BE()
    if (first === LENGTH_64) return this.bytes(8).readBigUInt64BE()
    throw new CorruptData(`unknown length encoding ${first}`)
  }

  /** A string in any of its encodings: plain, an integer, or compressed. */
  blob(): Buffer {
    const first = this.buffer[this.position]
    if (!(first >= FIRST_ENCODED && first <= COMPRESSED)) return this.bytes(this.stringLength())
    this.position++
    if (first === COMPRESSED) {
      const [stored, original] = [this.length(), this.stringLength()]
      return decompressLzf(this.bytes(stored), original)
    }
    const width = 1 << (first - FIRST_ENCODED)
    return Buffer.from(String(this.bytes(width).readIntLE(0, width)))
  }

  string(): string {
    return this.blob().toString('latin1')
  }

  private stringLength(): number {
    const length = this.length()
    if (length > constants.MAX_STRING_LENGTH) throw new CorruptData(`a string of ${length} bytes is too long`)
    return length
  }
}
