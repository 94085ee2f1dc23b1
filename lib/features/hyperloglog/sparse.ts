// The sparse encoding: runs of registers with one rank.
//
//   00llllll            1 to 64 empty registers
//   01llllll llllllll   1 to 16384 empty registers
//   1rrrrrll            1 to 4 registers with a rank of 1 to 32
import { REGISTER_COUNT } from './math'

export const MAX_SPARSE_RANK = 32
const MAX_RANKED_RUN = 4
const MAX_SHORT_EMPTY_RUN = 64
/** Redis looks for runs to join in only this many steps after an edit, so the bytes depend on the order of edits. */
const JOIN_STEPS = 5

/** The runs do not add up to the number of registers. */
export class CorruptRuns extends Error {}

export interface Run {
  readonly rank: number
  readonly length: number
  /** The bytes that encode it. */
  readonly size: number
}

const rankOf = (code: number): number => (code & 0x80 ? ((code >> 2) & 0x1f) + 1 : 0)
const sizeOf = (code: number): number => (code >> 6 === 1 ? 2 : 1)

function lengthAt(bytes: ArrayLike<number>, at: number): number {
  const code = bytes[at]
  if (code & 0x80) return (code & 3) + 1
  return (code & 0x40 ? ((code & 0x3f) << 8) | bytes[at + 1] : code) + 1
}

export function encodeRun(rank: number, length: number): number[] {
  if (length === 0) return []
  if (rank > 0) return [0x80 | ((rank - 1) << 2) | (length - 1)]
  return length > MAX_SHORT_EMPTY_RUN ? [0x40 | ((length - 1) >> 8), (length - 1) & 0xff] : [length - 1]
}

export function* runsOf(bytes: Uint8Array): Generator<Run> {
  for (let at = 0; at < bytes.length; at += sizeOf(bytes[at])) {
    yield { rank: rankOf(bytes[at]), length: lengthAt(bytes, at), size: sizeOf(bytes[at]) }
  }
}

export function expandRuns(bytes: Uint8Array): Uint8Array {
  const registers = new Uint8Array(REGISTER_COUNT)
  let index = 0
  for (const { rank, length } of runsOf(bytes)) {
    if (index + length > REGISTER_COUNT) throw new CorruptRuns()
    if (rank > 0) registers.fill(rank, index, index + length)
    index += length
  }
  if (index !== REGISTER_COUNT) throw new CorruptRuns()
  return registers
}

/** Joins neighbours of equal rank at the start of `codes`, in place. */
function joinRuns(codes: number[]): void {
  for (let step = 0, at = 0; step < JOIN_STEPS && at + 1 < codes.length; step++) {
    const rank = rankOf(codes[at])
    const length = rank > 0 && rank === rankOf(codes[at + 1]) ? lengthAt(codes, at) + lengthAt(codes, at + 1) : Infinity
    if (length <= MAX_RANKED_RUN) codes.splice(at, 2, ...encodeRun(rank, length))
    else at += sizeOf(codes[at])
  }
}

/** Replaces the bytes in [start, end) with `codes`. */
export interface RunEdit {
  readonly start: number
  readonly end: number
  readonly codes: readonly number[]
  /** The bytes gained before any runs were joined, which is what Redis holds against its size limit. */
  readonly growth: number
}

/** The edit to the runs from `origin` on that raises a register to `rank`, or undefined if it is that high already. */
export function planRaise(bytes: Uint8Array, origin: number, index: number, rank: number): RunEdit | undefined {
  let start = origin
  let at = origin
  let skipped = index
  for (; at < bytes.length; start = at, at += sizeOf(bytes[at])) {
    const length = lengthAt(bytes, at)
    if (skipped < length) break
    skipped -= length
  }
  if (at >= bytes.length) throw new CorruptRuns()
  const current = rankOf(bytes[at])
  if (current >= rank) return undefined

  const following = lengthAt(bytes, at) - skipped - 1
  const pieces = [...encodeRun(current, skipped), ...encodeRun(rank, 1), ...encodeRun(current, following)]
  const next = at + sizeOf(bytes[at])
  const end = Math.min(next + 2 * JOIN_STEPS, bytes.length)
  const codes = [...bytes.subarray(start, at), ...pieces, ...bytes.subarray(next, end)]
  joinRuns(codes)
  return { start, end, codes, growth: pieces.length - (next - at) }
}
