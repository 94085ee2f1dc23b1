// Vectors as Redis stores and compares them. It computes in 32-bit floats, so each step is rounded, and the order of
// the sums decides the last bits.
const { fround } = Math

/** By the names that VINFO gives, in the order of their numbers in a file. */
export const QUANTIZATIONS = ['f32', 'int8', 'bin'] as const
export type Quantization = (typeof QUANTIZATIONS)[number]

export const FLOAT_BYTES = 4
const INT8_STEPS = 127
const WORD_BITS = 32

/** It is never altered, and so copies of a set can share it. */
export interface StoredVector {
  /** The direction: floats, steps of `range`, or a bit for each positive component. */
  readonly data: Float32Array | Int8Array | Uint32Array
  /** The length of the vector that was given. */
  readonly norm: number
  /** The largest magnitude in the direction. Only `int8` has one. */
  readonly range: number
}

/** What each quantization does with vectors. */
export interface Quantizer {
  byteLength(dimensions: number): number
  /** Reads `data` from memory that nothing else uses. */
  view(memory: ArrayBufferLike): StoredVector['data']
  store(values: Float32Array): StoredVector
  /** The components as VEMB gives them. */
  expand(vector: StoredVector, dimensions: number): Float32Array
  /** The inverse of `expand`. */
  recover(values: Float32Array, norm: number, range: number): StoredVector
  /** From 0, for the same direction, to 2 for the opposite one. */
  distance(a: StoredVector, b: StoredVector, dimensions: number): number
}

type Components = ArrayLike<number>

function sumOfFourProducts(a: Components, b: Components, at: number): number {
  const two = fround(fround(a[at] * b[at]) + fround(a[at + 1] * b[at + 1]))
  return fround(fround(two + fround(a[at + 2] * b[at + 2])) + fround(a[at + 3] * b[at + 3]))
}

/** A vector without a length counts as having the length 1. */
function normOf(values: Float32Array): number {
  let sum = 0
  let i = 0
  for (; i + 4 <= values.length; i += 4) sum = fround(sum + sumOfFourProducts(values, values, i))
  for (; i < values.length; i++) sum = fround(sum + fround(values[i] * values[i]))
  return fround(Math.sqrt(sum)) || (sum === 0 ? 1 : NaN)
}

function dotProduct(a: Components, b: Components): number {
  let even = 0
  let odd = 0
  let i = 0
  for (; i + 8 <= a.length; i += 8) {
    even = fround(even + sumOfFourProducts(a, b, i))
    odd = fround(odd + sumOfFourProducts(a, b, i + 4))
  }
  for (; i < a.length; i++) even = fround(even + fround(a[i] * b[i]))
  return fround(even + odd)
}

const floats: Quantizer = {
  byteLength: (dimensions) => dimensions * FLOAT_BYTES,
  view: (memory) => new Float32Array(memory),
  store: (values) => floats.recover(values, normOf(values), 0),
  expand: ({ data, norm }) => new Float32Array(data).map((each) => each * norm),
  recover: (values, norm) => ({ data: values.map((each) => each / norm), norm, range: 0 }),
  distance: (a, b) => fround(1 - dotProduct(a.data, b.data)),
}

/** Four at a time, since searching and building the graph spend their time here. */
function integerDotProduct(a: Components, b: Components): number {
  let sum = 0
  let i = 0
  for (; i + 4 <= a.length; i += 4) sum += a[i] * b[i] + a[i + 1] * b[i + 1] + a[i + 2] * b[i + 2] + a[i + 3] * b[i + 3]
  for (; i < a.length; i++) sum += a[i] * b[i]
  return sum
}

function inSteps(values: Float32Array, norm: number, range: number): StoredVector {
  const data = new Int8Array(values.length)
  const scale = fround(INT8_STEPS / range)
  for (let i = 0; i < data.length; i++) {
    const steps = fround(fround(values[i] / norm) * scale)
    data[i] = Math.sign(steps) * Math.round(Math.abs(steps))
  }
  return { data, norm, range }
}

const bytes: Quantizer = {
  byteLength: (dimensions) => dimensions,
  view: (memory) => new Int8Array(memory),
  store(values) {
    const norm = normOf(values)
    const range = values.reduce((largest, each) => Math.max(largest, Math.abs(fround(each / norm)) || 0), 0)
    return inSteps(values, norm, range)
  },
  expand: ({ data, norm, range }) =>
    new Float32Array(data).map((steps) => fround(fround(steps * range) / INT8_STEPS) * norm),
  recover: inSteps,
  distance({ data: a, range: rangeOfA }, { data: b, range: rangeOfB }) {
    const sum = integerDotProduct(a, b)
    const scale = fround(fround(rangeOfA / INT8_STEPS) * fround(rangeOfB / INT8_STEPS))
    return Math.min(Math.max(fround(1 - fround(fround(sum) * scale)), 0), 2)
  },
}

export function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555)
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333)
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24
}

const bits: Quantizer = {
  byteLength: (dimensions) => Math.ceil(dimensions / 64) * 8,
  view: (memory) => new Uint32Array(memory),
  store(values) {
    const { data, norm } = floats.store(values)
    return bits.recover(data as Float32Array, norm, 0)
  },
  expand: ({ data }, dimensions) =>
    new Float32Array(dimensions).map((_, i) => ((data[Math.floor(i / WORD_BITS)] >>> (i % WORD_BITS)) & 1 ? 1 : -1)),
  recover(values, norm) {
    const data = bits.view(new ArrayBuffer(bits.byteLength(values.length)))
    for (let i = 0; i < values.length; i++) if (values[i] > 0) data[Math.floor(i / WORD_BITS)] |= 1 << (i % WORD_BITS)
    return { data, norm, range: 0 }
  },
  distance({ data: a }, { data: b }, dimensions) {
    let differing = 0
    for (let i = 0; i < a.length; i++) differing += countBits(a[i] ^ b[i])
    return fround((2 * differing) / dimensions)
  },
}

export const QUANTIZERS: Readonly<Record<Quantization, Quantizer>> = { f32: floats, int8: bytes, bin: bits }

/** The memory of an array, as a string of bytes. */
export const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): string =>
  Buffer.from(buffer, byteOffset, byteLength).toString('latin1')

/** A copy, which is aligned for any kind of array. */
export const memoryOf = (source: Uint8Array): ArrayBufferLike => new Uint8Array(source).buffer
