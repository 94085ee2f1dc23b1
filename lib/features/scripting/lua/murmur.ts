const rotated = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits))

const scrambled = (word: number): number => Math.imul(rotated(Math.imul(word, 0xcc9e2d51), 15), 0x1b873593)

/** Up to four bytes from `start`, the lowest first. */
function wordAt(bytes: string, start: number): number {
  let word = 0
  for (let i = Math.min(start + 4, bytes.length) - 1; i >= start; i--) word = (word << 8) | bytes.charCodeAt(i)
  return word
}

/** The 32-bit MurmurHash3, a public-domain algorithm by Austin Appleby. */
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
