import { Flag } from '../../engine/commands/command'
import { reserveElements } from '../../engine/dispatch/heap-admission'
import { error, syntaxError, wrongType } from '../../engine/errors'
import type { Call, Handlers } from '../../engine/handlers'
import type { Reply } from '../../protocol/reply'
import { SetValue } from '../../structures/set'
import { type ScoredMember, SortedSetValue } from '../../structures/sorted-set'
import { readDouble } from '../shared/doubles'
import { readCardinalityLimit } from '../shared/multi-pop'
import { sourceEntry } from '../shared/source-entry'
import { entriesReply } from './replies'

type Operation = 'union' | 'inter' | 'diff'
type Aggregate = (total: number, score: number) => number

/** What the operations need of an input, be it a sorted set, a plain set or a missing key. */
interface Source {
  readonly size: number
  score(member: string): number | undefined
  unorderedEntries(): Iterable<[string, number]>
}

interface Operand {
  readonly source: Source
  weight: number
}

const MISSING: Source = { size: 0, score: () => undefined, unorderedEntries: () => [] }

/** Opposite infinities add up to zero, and zero times infinity is zero. */
const zeroIfNaN = (value: number): number => (Number.isNaN(value) ? 0 : value)

const AGGREGATES: Record<'sum' | 'min' | 'max', Aggregate> = {
  sum: (total, score) => zeroIfNaN(total + score),
  min: (total, score) => (score < total ? score : total),
  max: (total, score) => (score > total ? score : total),
}

/** Every member of a plain set scores 1. */
function plainSource(set: SetValue): Source {
  return {
    size: set.size,
    score: (member) => (set.has(member) ? 1 : undefined),
    *unorderedEntries() {
      for (const member of set.members()) yield [member, 1]
    },
  }
}

/** Reads `numkeys key...`. A key of the wrong type is reported before any fault in the options. */
function readOperands(call: Call): Operand[] {
  const count = call.integer()
  if (count < 1) {
    const subject = call.engine.traits.hasOldCollectionErrors
      ? 'ZUNIONSTORE/ZINTERSTORE'
      : `'${call.command.name}' command`
    throw error(`at least 1 input key is needed for ${subject}`)
  }
  return call.take(count).map((key) => {
    const value = sourceEntry(call, key, call.command.has(Flag.write))?.value
    if (value === undefined) return { source: MISSING, weight: 1 }
    if (value instanceof SortedSetValue) return { source: value, weight: 1 }
    if (value instanceof SetValue) return { source: plainSource(value), weight: 1 }
    throw wrongType()
  })
}

/** Besides saving work, this is the order in which Redis adds scores up, which decides their rounding. */
const smallestFirst = (operands: Operand[]): Operand[] => operands.sort((a, b) => a.source.size - b.source.size)

function union(operands: Operand[], aggregate: Aggregate): ScoredMember[] {
  const totals = new Map<string, number>()
  for (const { source, weight } of smallestFirst(operands)) {
    for (const [member, score] of source.unorderedEntries()) {
      const weighted = zeroIfNaN(score * weight)
      const total = totals.get(member)
      totals.set(member, total === undefined ? weighted : aggregate(total, weighted))
    }
  }
  return Array.from(totals, ([member, score]) => ({ member, score }))
}

function* intersection(operands: Operand[], aggregate: Aggregate): Generator<ScoredMember> {
  const [first, ...others] = smallestFirst(operands)
  for (const [member, firstScore] of first.source.unorderedEntries()) {
    let total = zeroIfNaN(firstScore * first.weight)
    const isInAll = others.every(({ source, weight }) => {
      const score = source.score(member)
      if (score !== undefined) total = aggregate(total, score * weight)
      return score !== undefined
    })
    if (isInAll) yield { member, score: total }
  }
}

/** Looks each member up in the others, or strikes their members out, whichever takes fewer steps. */
function difference([{ source: first }, ...others]: Operand[]): ScoredMember[] {
  const strikes = others.reduce((sum, { source }) => sum + source.size, 0)
  let isExcluded = (member: string): boolean => others.some(({ source }) => source.score(member) !== undefined)
  if (strikes < (first.size * others.length) / 2) {
    const struck = new Set<string>()
    for (const { source } of others) for (const [member] of source.unorderedEntries()) struck.add(member)
    isExcluded = (member) => struck.has(member)
  }
  const entries: ScoredMember[] = []
  for (const [member, score] of first.unorderedEntries()) if (!isExcluded(member)) entries.push({ member, score })
  return entries
}

function largestResult(operation: Operation, operands: Operand[]): number {
  const sizes = Array.from(new Set(operands.map(({ source }) => source)), ({ size }) => size)
  if (operation === 'diff') return sizes[0]
  return sizes.reduce((a, b) => (operation === 'union' ? a + b : Math.min(a, b)))
}

/** Reads the inputs and options, and gives the result in no particular order. */
function combine(call: Call, operation: Operation, stores: boolean): { entries: ScoredMember[]; withScores: boolean } {
  const operands = readOperands(call)
  let aggregate = AGGREGATES.sum
  let withScores = false
  while (call.hasMore) {
    const word = call.keyword()
    if (word === 'withscores' && !stores) withScores = true
    else if (operation === 'diff') throw syntaxError()
    else if (word === 'aggregate') aggregate = AGGREGATES[call.choice(['sum', 'min', 'max'])]
    else if (word !== 'weights' || call.remaining < operands.length) throw syntaxError()
    else for (const operand of operands) operand.weight = readDouble(call, 'weight value is not a float')
  }
  reserveElements(call, 3 * largestResult(operation, operands))
  if (operation === 'diff') return { entries: difference(operands), withScores }
  const entries = operation === 'union' ? union(operands, aggregate) : [...intersection(operands, aggregate)]
  return { entries, withScores }
}

function byRank(a: ScoredMember, b: ScoredMember): number {
  if (a.score !== b.score) return a.score < b.score ? -1 : 1
  return a.member < b.member ? -1 : 1
}

function reply(call: Call, operation: Operation): Reply {
  const { entries, withScores } = combine(call, operation, false)
  return entriesReply(entries.sort(byRank), withScores)
}

function store(call: Call, operation: Operation): number {
  const destination = call.next()
  const { entries } = combine(call, operation, true)
  const { config, traits } = call.engine
  call.db.store(destination, SortedSetValue.from(entries, config.values, traits.usesZiplists), `z${operation}store`)
  return entries.length
}

export const algebraHandlers: Handlers = {
  zunion: (call) => reply(call, 'union'),
  zinter: (call) => reply(call, 'inter'),
  zdiff: (call) => reply(call, 'diff'),
  zunionstore: (call) => store(call, 'union'),
  zinterstore: (call) => store(call, 'inter'),
  zdiffstore: (call) => store(call, 'diff'),

  zintercard(call) {
    const common = intersection(readOperands(call), AGGREGATES.sum)
    const limit = readCardinalityLimit(call)
    let count = 0
    while (count < limit && !common.next().done) count++
    return count
  },
}
