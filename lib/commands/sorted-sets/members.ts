import { error, syntaxError, wrongArity } from '../../engine/errors'
import type { Call, Handlers } from '../../engine/handlers'
import { double, NULL_ARRAY, type Reply } from '../../protocol/reply'
import { type ScoredMember, SortedSetValue } from '../../structures/sorted-set'
import { readDouble } from '../shared/doubles'
import { scoreReply } from './replies'

type AddFlags = Record<'nx' | 'xx' | 'gt' | 'lt' | 'ch' | 'incr', boolean>

function readAddFlags(call: Call, incr: boolean): AddFlags {
  const flags: AddFlags = { nx: false, xx: false, gt: false, lt: false, ch: false, incr }
  for (; call.hasMore; call.position++) {
    const word = call.argv[call.position].toLowerCase()
    if (word !== 'nx' && word !== 'xx' && word !== 'gt' && word !== 'lt' && word !== 'ch' && word !== 'incr') break
    if ((word === 'gt' || word === 'lt') && call.engine.traits.zaddLacksComparisons) break
    flags[word] = true
  }
  if (!call.hasMore || call.remaining % 2 !== 0) throw syntaxError()
  if (flags.nx && flags.xx) throw error('XX and NX options at the same time are not compatible')
  if ((flags.nx && (flags.gt || flags.lt)) || (flags.gt && flags.lt)) {
    throw error('GT, LT, and/or NX options at the same time are not compatible')
  }
  if (flags.incr && call.remaining > 2) throw error('INCR option supports a single increment-element pair')
  return flags
}

/** The score that a member is to get, or undefined if the flags leave it alone. */
function nextScore(current: number | undefined, given: number, flags: AddFlags): number | undefined {
  if (current === undefined) return flags.xx ? undefined : given
  if (flags.nx) return undefined
  const score = flags.incr ? current + given : given
  if (Number.isNaN(score)) throw error('resulting score is not a number (NaN)')
  return (flags.gt && score <= current) || (flags.lt && score >= current) ? undefined : score
}

/** ZADD, and ZINCRBY, which Redis parses in the same way. Every score is checked before anything is written. */
function add(call: Call, incr: boolean): Reply {
  const { db } = call
  const { traits } = call.engine
  const key = call.next()
  const flags = readAddFlags(call, incr)
  const entries: ScoredMember[] = []
  while (call.hasMore) entries.push({ score: readDouble(call), member: call.next() })

  const zset = flags.xx ? db.edit(key, SortedSetValue) : db.editOrCreate(key, SortedSetValue)
  if (!zset) return flags.incr ? null : 0
  if (!traits.encodingIgnoresBatchSize) zset.expect(entries.length)
  let added = 0
  let changed = 0
  let score: number | undefined
  for (const entry of entries) {
    const current = zset.score(entry.member)
    score = nextScore(current, entry.score, flags)
    if (score === undefined || score === current) continue
    if (zset.set(entry.member, score, traits.usesZiplists)) added++
    changed++
  }
  if (changed > 0) db.changed(key, flags.incr ? 'zincr' : 'zadd', changed)
  if (flags.incr) return scoreReply(score)
  return flags.ch ? changed : added
}

function rank(call: Call, reverse: boolean): Reply {
  if (call.remaining > 3) throw wrongArity(call.command.name)
  const [key, member] = call.take(2)
  const withScore = call.accept('withscore')
  call.end()
  const zset = call.db.read(key, SortedSetValue)
  const ascending = zset?.rank(member)
  if (!zset || ascending === undefined) return withScore ? NULL_ARRAY : null
  const position = reverse ? zset.size - 1 - ascending : ascending
  return withScore ? [position, double(zset.score(member)!)] : position
}

export const memberHandlers: Handlers = {
  zadd: (call) => add(call, false),
  zincrby: (call) => add(call, true),
  zrank: (call) => rank(call, false),
  zrevrank: (call) => rank(call, true),
  zcard: (call) => call.db.read(call.next(), SortedSetValue)?.size ?? 0,
  zscore: (call) => scoreReply(call.db.read(call.next(), SortedSetValue)?.score(call.next())),

  zmscore(call) {
    const zset = call.db.read(call.next(), SortedSetValue)
    return call.rest().map((member) => scoreReply(zset?.score(member)))
  },

  zrem(call) {
    const key = call.next()
    const zset = call.db.edit(key, SortedSetValue)
    let removed = 0
    while (zset && call.hasMore) if (zset.delete(call.next())) removed++
    if (removed > 0) call.db.changed(key, 'zrem', removed)
    return removed
  },
}
