import { error } from '../../engine/errors'
import type { Call, Handlers } from '../../engine/handlers'
import { record, type Reply } from '../../protocol/reply'
import { isStringValue, type StringValue } from '../../structures/value'

/** A stretch of the subsequence that is unbroken in both strings, and where it starts in each. */
interface Match {
  inA: number
  inB: number
  length: number
}

/** Redis's table has this many bytes for each pair of prefixes, and must fit in `proto-max-bulk-len`. */
const BYTES_PER_CELL = 4

/** One bit for each pair of positions, row by row: whether dropping the byte of `a` there beats dropping that of `b`. */
function chooseDrops(a: string, b: string): Uint8Array {
  const dropsA = new Uint8Array(Math.ceil((a.length * b.length) / 8))
  const lengths = new Uint32Array(b.length)
  for (let i = 0, cell = 0; i < a.length; i++) {
    const byte = a.charCodeAt(i)
    for (let j = 0, left = 0, diagonal = 0; j < b.length; j++, cell++) {
      const above = lengths[j]
      if (byte === b.charCodeAt(j)) left = diagonal + 1
      else if (above > left) {
        left = above
        dropsA[cell >>> 3] |= 1 << (cell & 7)
      }
      lengths[j] = left
      diagonal = above
    }
  }
  return dropsA
}

/** The longest common subsequence, last stretch first. */
function findMatches(a: string, b: string): Match[] {
  const dropsA = chooseDrops(a, b)
  const matches: Match[] = []
  for (let i = a.length - 1, j = b.length - 1; i >= 0 && j >= 0;) {
    let length = 0
    while (length <= Math.min(i, j) && a[i - length] === b[j - length]) length++
    const cell = i * b.length + j
    if (length > 0) {
      i -= length
      j -= length
      matches.push({ inA: i + 1, inB: j + 1, length })
    } else if (dropsA[cell >>> 3] & (1 << (cell & 7))) i--
    else j--
  }
  return matches
}

export function readLcsKeys(call: Call): StringValue[] {
  const values = call.take(2).map((key) => call.db.readEntry(key)?.value ?? '')
  if (!values.every(isStringValue)) throw error('The specified keys must contain string values')
  return values
}

export interface LcsOptions {
  len?: boolean
  idx?: boolean
  withmatchlen?: boolean
  minmatchlen?: number
}

export function readLcsOption(call: Call, options: LcsOptions): void {
  const option = call.choice(['len', 'idx', 'withmatchlen', 'minmatchlen'])
  if (option === 'minmatchlen') options.minmatchlen = call.integer()
  else options[option] = true
}

export function answerLcs(call: Call, [a, b]: readonly StringValue[], wants: LcsOptions): Reply {
  if (wants.len && wants.idx) throw error('If you want both the length and indexes, please just use IDX.')
  const cells = (a.length + 1) * (b.length + 1)
  if (cells * BYTES_PER_CELL > call.engine.config.values['proto-max-bulk-len']) {
    throw error('Insufficient memory, transient memory for LCS exceeds proto-max-bulk-len')
  }
  if (cells >= 2 ** 32) throw error('Insufficient memory, failed allocating transient memory for LCS')

  const matches = findMatches(a.toString(), b.toString())
  const len = matches.reduce((sum, { length }) => sum + length, 0)
  if (wants.len) return len
  if (!wants.idx) return matches.reduce((text, { inA, length }) => a.slice(inA, inA + length) + text, '')
  const ranges = matches
    .filter(({ length }) => length >= (wants.minmatchlen ?? 0))
    .map(({ inA, inB, length }) => [
      [inA, inA + length - 1],
      [inB, inB + length - 1],
      ...(wants.withmatchlen ? [length] : []),
    ])
  return record({ matches: ranges, len })
}

export const lcsHandlers: Handlers = {
  lcs(call) {
    const operands = readLcsKeys(call)
    const options: LcsOptions = {}
    while (call.hasMore) readLcsOption(call, options)
    return answerLcs(call, operands, options)
  },
}
