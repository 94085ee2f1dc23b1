// The 64-bit XXH3 hash, with the default secret and no seed. The names of the steps are those of its specification.

const PRIME32_1 = 0x9e3779b1n
const PRIME32_2 = 0x85ebca77n
const PRIME32_3 = 0xc2b2ae3dn
const PRIME64_1 = 0x9e3779b185ebca87n
const PRIME64_2 = 0xc2b2ae3d27d4eb4fn
const PRIME64_3 = 0x165667b19e3779f9n
const PRIME64_4 = 0x85ebca77c2b2ae63n
const PRIME64_5 = 0x27d4eb2f165667c5n
const PRIME_MX1 = 0x165667919e3779f9n
const PRIME_MX2 = 0x9fb21c651e98df25n

const SECRET = Buffer.from(
  'b8fe6c3923a44bbe7c01812cf721ad1cded46de9839097db7240a4a4b7b3671fcb79e64eccc0e578825ad07dccff7221' +
    'b8084674f743248ee03590e6813a264c3c2852bb91c300cb88d0658b1b532ea371644897a20df94e3819ef46a9deacd8' +
    'a8fa763fe39c343ff9dcbbc7c70b4f1d8a51e04bcdb45931c89f7ec9d9787364eac5ac8334d3ebc3c581a0fffa1363eb' +
    '170ddd51b7f0da49d316552629d4689e2b16be587d47a1fc8ff8b8d17ad031ce45cb3a8f95160428afd7fbcabb4b407e',
  'hex',
)

const LANES = 8
const STRIPE_BYTES = 64
const STRIPES_PER_BLOCK = 16

const low64 = (x: bigint): bigint => BigInt.asUintN(64, x)
const rotateLeft = (x: bigint, bits: bigint): bigint => low64(x << bits) | (x >> (64n - bits))
const xorShift = (x: bigint, bits: bigint): bigint => x ^ (x >> bits)
const secretAt = (offset: number): bigint => SECRET.readBigUInt64LE(offset)

/** The two halves of the 128-bit product, combined. */
const foldedProduct = (a: bigint, b: bigint): bigint => low64(xorShift(a * b, 64n))

function reverseBytes(x: bigint): bigint {
  const bytes = Buffer.alloc(8)
  bytes.writeBigUInt64LE(x)
  return bytes.readBigUInt64BE()
}

const avalanche = (x: bigint): bigint => xorShift(low64(xorShift(low64(x), 37n) * PRIME_MX1), 32n)

function avalancheXxh64(x: bigint): bigint {
  const once = low64(xorShift(x, 33n) * PRIME64_2)
  return xorShift(low64(xorShift(once, 29n) * PRIME64_3), 32n)
}

function hashUpTo3(input: Buffer): bigint {
  const { length } = input
  const combined = Buffer.of(input[length - 1], length, input[0], input[length >> 1]).readUInt32LE()
  return avalancheXxh64(BigInt((combined ^ SECRET.readUInt32LE(0) ^ SECRET.readUInt32LE(4)) >>> 0))
}

function hashUpTo8(input: Buffer): bigint {
  const combined = (BigInt(input.readUInt32LE(0)) << 32n) | BigInt(input.readUInt32LE(input.length - 4))
  const keyed = combined ^ secretAt(8) ^ secretAt(16)
  const mixed = low64((keyed ^ rotateLeft(keyed, 49n) ^ rotateLeft(keyed, 24n)) * PRIME_MX2)
  return xorShift(low64((mixed ^ ((mixed >> 35n) + BigInt(input.length))) * PRIME_MX2), 28n)
}

function hashUpTo16(input: Buffer): bigint {
  const first = input.readBigUInt64LE(0) ^ secretAt(24) ^ secretAt(32)
  const last = input.readBigUInt64LE(input.length - 8) ^ secretAt(40) ^ secretAt(48)
  return avalanche(BigInt(input.length) + reverseBytes(first) + last + foldedProduct(first, last))
}

/** Mixes 16 bytes of the input with 16 of the secret. */
const mixStep = (input: Buffer, at: number, secret: number): bigint =>
  foldedProduct(input.readBigUInt64LE(at) ^ secretAt(secret), input.readBigUInt64LE(at + 8) ^ secretAt(secret + 8))

function hashUpTo128(input: Buffer): bigint {
  let sum = BigInt(input.length) * PRIME64_1
  for (let at = 0; at * 2 < input.length; at += 16) {
    sum += mixStep(input, at, at * 2) + mixStep(input, input.length - 16 - at, at * 2 + 16)
  }
  return avalanche(sum)
}

function hashUpTo240(input: Buffer): bigint {
  let sum = BigInt(input.length) * PRIME64_1
  for (let at = 0; at < 128; at += 16) sum += mixStep(input, at, at)
  sum = avalanche(sum)
  for (let at = 128; at + 16 <= input.length; at += 16) sum += mixStep(input, at, at - 128 + 3)
  return avalanche(sum + mixStep(input, input.length - 16, 119))
}

function accumulate(sums: BigUint64Array, input: Buffer, at: number, secret: number): void {
  for (let lane = 0; lane < LANES; lane++) {
    const word = input.readBigUInt64LE(at + lane * 8)
    const keyed = word ^ secretAt(secret + lane * 8)
    sums[lane ^ 1] += word
    sums[lane] += (keyed & 0xffffffffn) * (keyed >> 32n)
  }
}

function scramble(sums: BigUint64Array): void {
  for (let lane = 0; lane < LANES; lane++) {
    sums[lane] = (xorShift(sums[lane], 47n) ^ secretAt(SECRET.length - STRIPE_BYTES + lane * 8)) * PRIME32_1
  }
}

function hashLarge(input: Buffer): bigint {
  const sums = BigUint64Array.of(PRIME32_3, PRIME64_1, PRIME64_2, PRIME64_3, PRIME64_4, PRIME32_2, PRIME64_5, PRIME32_1)
  for (let stripe = 0; (stripe + 1) * STRIPE_BYTES < input.length; stripe++) {
    const inBlock = stripe % STRIPES_PER_BLOCK
    accumulate(sums, input, stripe * STRIPE_BYTES, inBlock * 8)
    if (inBlock === STRIPES_PER_BLOCK - 1) scramble(sums)
  }
  accumulate(sums, input, input.length - STRIPE_BYTES, SECRET.length - 71)

  const keyed = sums.map((sum, lane) => sum ^ secretAt(11 + lane * 8))
  let merged = BigInt(input.length) * PRIME64_1
  for (let lane = 0; lane < LANES; lane += 2) merged += foldedProduct(keyed[lane], keyed[lane + 1])
  return avalanche(merged)
}

export function xxh3(input: Buffer): bigint {
  const { length } = input
  if (length === 0) return avalancheXxh64(secretAt(56) ^ secretAt(64))
  if (length <= 3) return hashUpTo3(input)
  if (length <= 8) return hashUpTo8(input)
  if (length <= 16) return hashUpTo16(input)
  if (length <= 128) return hashUpTo128(input)
  return length <= 240 ? hashUpTo240(input) : hashLarge(input)
}
