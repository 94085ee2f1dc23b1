import { ByteBuffer } from '../../structures/byte-buffer'
import type { StringValue } from '../../structures/value'
import { estimate, placeOf, REGISTER_COUNT } from './math'
import { encodeRun, expandRuns, MAX_SPARSE_RANK, planRaise, type Run, runsOf } from './sparse'

// The header: the magic, an encoding byte, three spare bytes, and the last count (little-endian; stale if the top bit is set).
const MAGIC = 'HYLL'
const ENCODING_AT = 4
const COUNT_AT = 8
const HEADER_SIZE = 16
const STALE = 0x80
const DENSE = 0
const SPARSE = 1

/** One element lengthens a sparse value by at most this. */
const MOST_GROWTH = 3
/** A sparse value that runs out of room doubles it, by no more than this. */
const MOST_SPARE_BYTES = 300

// Dense registers are packed from the lowest bit of each byte.
const REGISTER_BITS = 6
const REGISTER_MASK = 2 ** REGISTER_BITS - 1
const DENSE_SIZE = HEADER_SIZE + (REGISTER_COUNT * REGISTER_BITS) / 8

function getDense(bytes: Buffer, index: number): number {
  const bit = index * REGISTER_BITS
  const at = HEADER_SIZE + (bit >> 3)
  const pair = at + 1 < DENSE_SIZE ? bytes[at] | (bytes[at + 1] << 8) : bytes[at]
  return (pair >> (bit & 7)) & REGISTER_MASK
}

function setDense(bytes: Buffer, index: number, rank: number): void {
  const bit = index * REGISTER_BITS
  const at = HEADER_SIZE + (bit >> 3)
  const flips = (getDense(bytes, index) ^ rank) << (bit & 7)
  bytes[at] ^= flips
  if (flips > 0xff) bytes[at + 1] ^= flips >> 8
}

/** A view of a string in Redis's HyperLogLog format, which it edits in place. Bad sparse data throws `CorruptRuns`. */
export class HyperLogLog {
  /** `value` must pass `isValid`. It turns dense rather than grow past `sparseLimit` bytes. */
  constructor(
    private readonly value: ByteBuffer,
    private readonly sparseLimit: number,
  ) {}

  static emptyValue(): ByteBuffer {
    const header = Buffer.alloc(HEADER_SIZE)
    header.write(MAGIC)
    header[ENCODING_AT] = SPARSE
    return new ByteBuffer(Uint8Array.of(...header, ...encodeRun(0, REGISTER_COUNT)))
  }

  /** Checks the header and size, and no more. */
  static isValid(value: StringValue): boolean {
    if (value.length < HEADER_SIZE) return false
    const header = value.slice(0, HEADER_SIZE)
    const encoding = header.charCodeAt(ENCODING_AT)
    return header.startsWith(MAGIC) && (encoding === SPARSE || (encoding === DENSE && value.length === DENSE_SIZE))
  }

  get isDense(): boolean {
    return this.value.byteAt(ENCODING_AT) === DENSE
  }

  get isCountStale(): boolean {
    return (this.value.byteAt(HEADER_SIZE - 1) & STALE) !== 0
  }

  /** The estimated cardinality. A stale count is worked out and written to the header. */
  count(): bigint {
    const { bytes } = this.value
    if (this.isCountStale) bytes.writeBigUInt64LE(estimate(this.registers()), COUNT_AT)
    return bytes.readBigInt64LE(COUNT_AT)
  }

  markCountStale(): void {
    this.value.bytes[HEADER_SIZE - 1] |= STALE
  }

  /** Returns whether a register changed. */
  add(element: string): boolean {
    const { index, rank } = placeOf(element)
    return this.raise(index, rank)
  }

  /** Gives a register at least `rank`, and returns whether that changed it. */
  raise(index: number, rank: number): boolean {
    if (rank > MAX_SPARSE_RANK) this.makeDense()
    const { bytes } = this.value
    if (this.isDense) {
      if (getDense(bytes, index) >= rank) return false
      setDense(bytes, index, rank)
    } else {
      this.reserveSparse()
      const edit = planRaise(bytes, HEADER_SIZE, index, rank)
      if (!edit) return false
      if (edit.growth > 0 && bytes.length + edit.growth > this.sparseLimit) {
        this.makeDense()
        return this.raise(index, rank)
      }
      this.value.splice(edit.start, edit.end, edit.codes)
    }
    this.markCountStale()
    return true
  }

  /** A copy of the registers, a byte each. */
  registers(): Uint8Array {
    const { bytes } = this.value
    if (!this.isDense) return expandRuns(bytes.subarray(HEADER_SIZE))
    const registers = new Uint8Array(REGISTER_COUNT)
    for (let i = 0; i < REGISTER_COUNT; i++) registers[i] = getDense(bytes, i)
    return registers
  }

  /** The runs of a sparse value. */
  runs(): Iterable<Run> {
    return runsOf(this.value.bytes.subarray(HEADER_SIZE))
  }

  makeDense(): void {
    if (this.isDense) return
    const registers = this.registers()
    this.value.reserve(DENSE_SIZE)
    this.value.splice(HEADER_SIZE, this.value.length, new Uint8Array(DENSE_SIZE - HEADER_SIZE))
    const { bytes } = this.value
    bytes[ENCODING_AT] = DENSE
    registers.forEach((rank, index) => setDense(bytes, index, rank))
  }

  private reserveSparse(): void {
    const { length, spareRoom } = this.value
    if (spareRoom >= MOST_GROWTH || length + spareRoom >= this.sparseLimit) return
    const needed = length + MOST_GROWTH
    this.value.reserve(Math.min(needed + Math.min(needed, MOST_SPARE_BYTES), this.sparseLimit))
  }
}
