import { UINT64_MAX } from '../../../structures/numbers'

/** An unsigned 64-bit integer: a number while that is exact, a bigint beyond. So `===` compares two of them. */
export type Uint64 = number | bigint

export interface StreamId {
  readonly ms: Uint64
  readonly seq: Uint64
}

export const MIN_ID: StreamId = { ms: 0, seq: 0 }
export const MAX_ID: StreamId = { ms: UINT64_MAX, seq: UINT64_MAX }
export const ID_BYTES = 16

const SHORT_DIGITS = /^\d{1,15}$/
const LENIENT_INTEGER = /^[ \t-\r]*([+-]?)(\d+)$/
const STRICT_NEGATIVE = /^-[1-9]/

export function toUint64(value: number | bigint): Uint64 {
  return value <= Number.MAX_SAFE_INTEGER ? Number(value) : BigInt(value)
}

/** Reads one part of an id. Redis allows leading spaces, zeros and a sign there, and wraps an oddly written negative. */
export function parseUint64(text: string): Uint64 | undefined {
  if (SHORT_DIGITS.test(text)) return Number(text)
  const match = LENIENT_INTEGER.exec(text)
  if (!match) return undefined
  const magnitude = BigInt(match[2])
  if (magnitude > UINT64_MAX || (STRICT_NEGATIVE.test(text) && magnitude <= 2n ** 63n)) return undefined
  return toUint64(match[1] === '-' ? BigInt.asUintN(64, -magnitude) : magnitude)
}

export function formatId(id: StreamId): string {
  return `${id.ms}-${id.seq}`
}

export function compareIds(a: StreamId, b: StreamId): number {
  if (a.ms !== b.ms) return a.ms < b.ms ? -1 : 1
  return a.seq === b.seq ? 0 : a.seq < b.seq ? -1 : 1
}

export function isMinId(id: StreamId): boolean {
  return id.ms === 0 && id.seq === 0
}

export function isMaxId(id: StreamId): boolean {
  return id.ms === UINT64_MAX && id.seq === UINT64_MAX
}

function step(value: Uint64, by: 1 | -1): Uint64 {
  return toUint64(typeof value === 'number' ? value + by : value + BigInt(by))
}

/** Undefined after the greatest id. */
export function nextId({ ms, seq }: StreamId): StreamId | undefined {
  if (seq !== UINT64_MAX) return { ms, seq: step(seq, 1) }
  return ms === UINT64_MAX ? undefined : { ms: step(ms, 1), seq: 0 }
}

/** Undefined before 0-0. */
export function previousId({ ms, seq }: StreamId): StreamId | undefined {
  if (seq !== 0) return { ms, seq: step(seq, -1) }
  return ms === 0 ? undefined : { ms: step(ms, -1), seq: UINT64_MAX }
}

/** `a - b`, wrapped to a signed 64-bit integer. */
export function wrappedDifference(a: Uint64, b: Uint64): number | bigint {
  return typeof a === 'number' && typeof b === 'number' ? a - b : BigInt.asIntN(64, BigInt(a) - BigInt(b))
}

/** Big-endian, so that the bytes sort as the ids do. */
export function idToBytes(id: StreamId): Buffer {
  const bytes = Buffer.allocUnsafe(ID_BYTES)
  bytes.writeBigUInt64BE(BigInt(id.ms))
  bytes.writeBigUInt64BE(BigInt(id.seq), 8)
  return bytes
}

export function idFromBytes(bytes: Buffer): StreamId {
  return { ms: toUint64(bytes.readBigUInt64BE()), seq: toUint64(bytes.readBigUInt64BE(8)) }
}
