import { MULTIPLIER_64, murmur64 } from '../../../structures/murmur'
import { isFraction } from '../parameters'

// The figures that Redis stores follow from these constants at 15 digits.
const LN2 = 0.693147180559945
const LN2_SQUARED = 0.480453013918201

/** The figures of a plain Bloom filter. */
export interface Shape {
  readonly capacity: number
  readonly errorRate: number
  readonly bitsPerItem: number
  readonly hashes: number
  /** A multiple of 64. */
  readonly bits: number
}

/** One plain Bloom filter of a scalable one. */
export interface Layer extends Shape {
  readonly bytes: Buffer
  items: number
}

/** The smallest filter that keeps to `errorRate` with `capacity` items. */
export function shapeFor(capacity: number, errorRate: number): Shape {
  const bitsPerItem = -Math.log(errorRate) / LN2_SQUARED
  const bits = Math.ceil(Math.floor(capacity * bitsPerItem) / 64) * 64
  return { capacity, errorRate, bitsPerItem, hashes: Math.ceil(LN2 * bitsPerItem), bits }
}

/** Whether stored figures fit each other. */
export function isSound({ capacity, errorRate, bitsPerItem, hashes, bits }: Shape): boolean {
  if (!isFraction(errorRate) || capacity < 1 || bits < 8 || bits % 8 !== 0) return false
  return hashes === Math.ceil(LN2 * bitsPerItem) && Math.abs(hashes - shapeFor(capacity, errorRate).hashes) <= 1
}

/** Two hashes, from which all of an item's positions follow, as Kirsch and Mitzenmacher describe. */
export type Hashes = readonly [first: bigint, step: bigint]

export function hashesOf(item: string): Hashes {
  const first = murmur64(item, MULTIPLIER_64)
  return [first, murmur64(item, first)]
}

const positionOf = ([first, step]: Hashes, index: number, bits: number): number =>
  Number(BigInt.asUintN(64, first + BigInt(index) * step) % BigInt(bits))

export function holds({ hashes, bits, bytes }: Layer, item: Hashes): boolean {
  for (let i = 0; i < hashes; i++) {
    const position = positionOf(item, i, bits)
    if (!(bytes[Math.floor(position / 8)] & (1 << (position % 8)))) return false
  }
  return true
}

export function mark({ hashes, bits, bytes }: Layer, item: Hashes): void {
  for (let i = 0; i < hashes; i++) {
    const position = positionOf(item, i, bits)
    bytes[Math.floor(position / 8)] |= 1 << (position % 8)
  }
}
