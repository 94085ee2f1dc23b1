import { toInteger } from '../../engine/commands/arguments'
import { error } from '../../engine/errors'
import type { Traits } from '../../engine/traits'
import { beforeNul } from '../../protocol/bytes'
import type { EntryTest } from '../../structures/rank-tree'
import type { SortedSetValue } from '../../structures/sorted-set'
import { parseBound } from '../shared/doubles'
import { type IndexRange, toIndexRange } from '../shared/index-range'

export type IntervalKind = 'rank' | 'score' | 'lex'

/** The direction of travel, and LIMIT's two numbers. A negative count takes all. */
export interface Traversal {
  readonly reverse: boolean
  readonly offset: number
  readonly count: number
}

/** Finds the ranks that a pair of bounds selects in a set. */
export type Interval = (zset: SortedSetValue, traversal?: Traversal) => IndexRange

const WHOLE: Traversal = { reverse: false, offset: 0, count: -1 }
const NOTHING: IndexRange = { start: 0, end: 0 }

/** Turns positions along the direction of travel into ranks, or back. */
function oriented(range: IndexRange, size: number, reverse: boolean): IndexRange {
  return reverse ? { start: size - range.end, end: size - range.start } : range
}

function scoreBound(text: string, isUpper: boolean, traits: Traits): EntryTest {
  const isExclusive = text[0] === '('
  const bound = parseBound(text.slice(isExclusive ? 1 : 0), traits)
  if (bound === undefined) throw error('min or max is not a float')
  return isExclusive === isUpper ? (_, score) => score < bound : (_, score) => score <= bound
}

function lexBound(text: string, isUpper: boolean): EntryTest {
  const sign = beforeNul(text)
  if (sign === '-' || sign === '+') return () => sign === '+'
  if (text[0] !== '(' && text[0] !== '[') throw error('min or max not valid string range item')
  const bound = text.slice(1)
  return (text[0] === '(') === isUpper ? (member) => member < bound : (member) => member <= bound
}

/** Each bound is a test that holds for the entries before it. */
interface Bounds {
  readonly beforeMin: EntryTest
  readonly beforeMax: EntryTest
}

function search(zset: SortedSetValue, bounds: Bounds, { reverse, offset, count }: Traversal): IndexRange {
  const ranks = { start: zset.countLeading(bounds.beforeMin), end: zset.countLeading(bounds.beforeMax) }
  const { start, end } = oriented(ranks, zset.size, reverse)
  // A negative offset selects nothing in a listpack, and counts from the far end in a skiplist.
  if (offset < 0 && zset.isCompact) return NOTHING
  const first = (offset < 0 ? end : start) + offset
  if (first < start || first >= end) return NOTHING
  return oriented({ start: first, end: count < 0 ? end : Math.min(first + count, end) }, zset.size, reverse)
}

/**
 * Where scores differ, members are not in lexical order, and what a lexical range finds depends on how
 * it looks. In a listpack it is the run from the first member inside one bound to the first outside the other.
 */
function sweep(zset: SortedSetValue, bounds: Bounds, { reverse, offset, count }: Traversal): IndexRange {
  const { size } = zset
  const passes = (test: EntryTest, position: number): boolean => {
    const { member, score } = zset.at(reverse ? size - 1 - position : position)
    return test(member, score) !== reverse
  }
  const [early, inside] = reverse ? [bounds.beforeMax, bounds.beforeMin] : [bounds.beforeMin, bounds.beforeMax]
  if (offset < 0 || passes(early, size - 1) || !passes(inside, 0)) return NOTHING
  let start = 0
  while (passes(early, start)) start++
  if (!passes(inside, start) || (start += offset) >= size) return NOTHING
  let end = start
  while (end < size && end - start !== count && passes(inside, end)) end++
  return oriented({ start, end }, size, reverse)
}

const hasMixedScores = (zset: SortedSetValue): boolean => zset.at(0).score !== zset.at(zset.size - 1).score

/** Checks the bounds at once, since their errors come before those of the key. Ranks count along the direction of travel. */
export function parseInterval(kind: IntervalKind, min: string, max: string, traits: Traits): Interval {
  if (kind === 'rank') {
    const [start, stop] = [toInteger(min), toInteger(max)]
    return ({ size }, { reverse } = WHOLE) => oriented(toIndexRange(start, stop, size), size, reverse)
  }
  const toTest = kind === 'score' ? scoreBound : lexBound
  const bounds = { beforeMin: toTest(min, false, traits), beforeMax: toTest(max, true, traits) }
  return (zset, traversal = WHOLE) => {
    if (traversal.offset < 0 && traits.negativeOffsetSelectsNothing) return NOTHING
    const find = kind === 'lex' && zset.isCompact && hasMixedScores(zset) ? sweep : search
    return find(zset, bounds, traversal)
  }
}
