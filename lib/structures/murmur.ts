// The MurmurHash functions, public-domain algorithms by Austin Appleby.

const rotated = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits))

const scrambled = (word: number): number => Math.imul(rotated(Math.imul(word, 0xcc9e2d51), 15), 0x1b873593)

/** Up to four bytes from `start`, the lowest first. */
function wordAt(bytes: string, start: number): number {
  let word = 0
  for (let i = Math.min(start + 4, bytes.length) - 1; i >= start; i--) word = (word << 8) | bytes.charCodeAt(i)
  return word
}

/** The 32-bit MurmurHash3. */
export function murmur3(bytes: string, seed: number): number {
  const tail = bytes.length & ~3
  let hash = seed
  for (let at = 0; at < tail; at += 4) {
    hash = (Math.imul(rotated(hash ^ scrambled(wordAt(bytes, at)), 13), 5) + 0xe6546b64) | 0
  }
  hash ^= scrambled(wordAt(bytes, tail)) ^ bytes.length
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b)
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35)
  return hash ^ (hash >>> 16)
}

export const MULTIPLIER_32 = 0x5bd1e995

/** The 32-bit MurmurHash2, unsigned. */
export function murmur2(bytes: string, seed: number): number {
  let hash = seed ^ bytes.length
  for (let at = 0; at < bytes.length; at += 4) {
    const word = wordAt(bytes, at)
    if (at + 4 > bytes.length) hash = Math.imul(hash ^ word, MULTIPLIER_32)
    else {
      const product = Math.imul(word, MULTIPLIER_32)
      hash = Math.imul(hash, MULTIPLIER_32) ^ Math.imul(product ^ (product >>> 24), MULTIPLIER_32)
    }
  }
  hash = Math.imul(hash ^ (hash >>> 13), MULTIPLIER_32)
  return (hash ^ (hash >>> 15)) >>> 0
}

export const MULTIPLIER_64 = 0xc6a4a7935bd1e995n

const multiply = (word: bigint): bigint => BigInt.asUintN(64, word * MULTIPLIER_64)
const fold = (word: bigint): bigint => word ^ (word >> 47n)

const block = Buffer.alloc(8)

/** Up to eight bytes from `start`, the lowest first. */
function longWordAt(bytes: string, start: number): bigint {
  for (let i = 0; i < 8; i++) block[i] = start + i < bytes.length ? bytes.charCodeAt(start + i) : 0
  return block.readBigUInt64LE()
}

/** MurmurHash64A, unsigned. */
export function murmur64(bytes: string, seed: bigint): bigint {
  let hash = seed ^ multiply(BigInt(bytes.length))
  for (let at = 0; at < bytes.length; at += 8) {
    const word = longWordAt(bytes, at)
    hash = multiply(hash ^ (at + 8 <= bytes.length ? multiply(fold(multiply(word))) : word))
  }
  return fold(multiply(fold(hash)))
}
