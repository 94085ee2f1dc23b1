// A string value read as bits. Bit 0 is the highest of the first byte, and bits past the end are zero.
import type { StringValue } from '../../structures/value'

/** Long ranges pass through this buffer a piece at a time, so they are read as aligned words and never copied whole. */
const PIECE_BYTES = 16384
const pieceWords = new Int32Array(PIECE_BYTES / 4)
const pieceBytes = Buffer.from(pieceWords.buffer)

// Offsets pass 2^32, so shifts and masks cannot split them.
export const byteOfBit = (offset: number): number => Math.floor(offset / 8)
const maskOfBit = (offset: number): number => 0x80 >> (offset % 8)

export function getBit(value: StringValue, offset: number): number {
  const index = byteOfBit(offset)
  if (index >= value.length) return 0
  const byte = typeof value === 'string' ? value.charCodeAt(index) : value.byteAt(index)
  return byte & maskOfBit(offset) ? 1 : 0
}

export function setBit(bytes: Uint8Array, offset: number, bit: number): void {
  if (bit) bytes[byteOfBit(offset)] |= maskOfBit(offset)
  else bytes[byteOfBit(offset)] &= ~maskOfBit(offset)
}

/** The unsigned integer in `width` bits from `offset`. */
export function getField(value: StringValue, offset: number, width: number): bigint {
  let field = 0n
  for (let i = 0; i < width; i++) field = (field << 1n) | (getBit(value, offset + i) ? 1n : 0n)
  return field
}

/** Writes the lowest `width` bits of `field`, in two's complement. */
export function setField(bytes: Uint8Array, offset: number, width: number, field: bigint): void {
  for (let i = width - 1; i >= 0; i--, field >>= 1n) setBit(bytes, offset + i, Number(field & 1n))
}

/**
 * Loads the bits from `base`, a multiple of 8, into `pieceWords`, and returns how many words they take.
 * Bits outside [start, end) are given the value `padding`.
 */
function loadPiece(value: StringValue, base: number, start: number, end: number, padding: number): number {
  const from = base / 8
  const length = Math.min(Math.ceil(end / 8) - from, PIECE_BYTES)
  if (typeof value === 'string') pieceBytes.write(value.slice(from, from + length), 'latin1')
  else value.bytes.copy(pieceBytes, 0, from, from + length)
  const words = Math.ceil(length / 4)
  for (let i = 0; i < start - base; i++) setBit(pieceBytes, i, padding)
  for (let i = end - base; i < words * 32; i++) setBit(pieceBytes, i, padding)
  return words
}

function onesInWord(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555)
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333)
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24
}

/** The number of ones among the bits in [start, end), which lie within the value. */
export function countOnes(value: StringValue, start: number, end: number): number {
  if (start >= end) return 0
  let ones = 0
  for (let base = start - (start % 8); base < end; base += PIECE_BYTES * 8) {
    const words = loadPiece(value, base, start, end, 0)
    for (let i = 0; i < words; i++) ones += onesInWord(pieceWords[i])
  }
  return ones
}

/** The offset of the first `bit` in [start, end), a non-empty range within the value. */
export function findBit(value: StringValue, bit: number, start: number, end: number): number | undefined {
  const wordWithout = bit ? 0 : -1
  for (let base = start - (start % 8); base < end; base += PIECE_BYTES * 8) {
    const words = loadPiece(value, base, start, end, 1 - bit)
    for (let i = 0; i < words; i++) {
      if (pieceWords[i] !== wordWithout) return base + i * 32 + Math.clz32(pieceBytes.readInt32BE(i * 4) ^ wordWithout)
    }
  }
  return undefined
}

export type BitOperation = 'and' | 'or' | 'xor' | 'not'

/** Combines values bit by bit, the shorter ones padded with zeros. `not` takes one value. */
export function combine(operation: BitOperation, values: readonly StringValue[]): Uint8Array {
  const length = values.reduce((longest, value) => Math.max(longest, value.length), 0)
  const result = new Int32Array(Math.ceil(length / 4))
  if (operation === 'and' || operation === 'not') result.fill(-1)
  for (const value of values) {
    const end = value.length * 8
    let at = 0
    for (let base = 0; base < end; base += PIECE_BYTES * 8) {
      const words = loadPiece(value, base, 0, end, 0)
      if (operation === 'and') for (let i = 0; i < words; i++) result[at++] &= pieceWords[i]
      else if (operation === 'or') for (let i = 0; i < words; i++) result[at++] |= pieceWords[i]
      else for (let i = 0; i < words; i++) result[at++] ^= pieceWords[i]
    }
    if (operation === 'and') result.fill(0, at)
  }
  return new Uint8Array(result.buffer, 0, length)
}

/** The operations that set the first value against the union of the others, byte by byte. */
const CONTRASTS = {
  diff: (first: number, others: number): number => first & ~others,
  diff1: (first: number, others: number): number => ~first & others,
  andor: (first: number, others: number): number => first & others,
}

export function contrast(operation: keyof typeof CONTRASTS, [head, ...tail]: readonly StringValue[]): Uint8Array {
  const first = combine('or', [head])
  const others = combine('or', tail)
  const byteOf = CONTRASTS[operation]
  return new Uint8Array(Math.max(first.length, others.length)).map((_, i) => byteOf(first[i] ?? 0, others[i] ?? 0))
}

/** The bits that are set in exactly one of the values. */
export function setInOne(values: readonly StringValue[]): Uint8Array {
  const result = combine('or', values)
  const seen = new Uint8Array(result.length)
  for (const value of values) {
    combine('or', [value]).forEach((byte, i) => {
      result[i] &= ~(seen[i] & byte)
      seen[i] |= byte
    })
  }
  return result
}
