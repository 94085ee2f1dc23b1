import { Arguments, toInteger } from '../../engine/commands/arguments'
import { reserveElements } from '../../engine/dispatch/heap-admission'
import { error, syntaxError } from '../../engine/errors'
import type { Call, Handlers } from '../../engine/handlers'
import type { Reply } from '../../protocol/reply'
import { type ScoredMember, SortedSetValue } from '../../structures/sorted-set'
import { type Interval, type IntervalKind, parseInterval } from './intervals'
import { entriesReply } from './replies'

/** What a command's name settles, and so may not be given as an option. */
interface RangeForm {
  readonly kind?: IntervalKind
  readonly reverse?: boolean
  readonly stores?: boolean
}

interface Selection {
  readonly entries: ScoredMember[]
  readonly kind: IntervalKind
  readonly withScores: boolean
}

function intervalOf({ engine }: Call, { kind = 'rank', reverse }: RangeForm, from: string, to: string): Interval {
  const [min, max] = reverse && kind !== 'rank' ? [to, from] : [from, to]
  return parseInterval(kind, min, max, engine.traits)
}

/** Raises the errors of a server whose ZRANGE takes only ranks. What passes means the same there as later. */
function checkFixedForm(call: Call, form: RangeForm, from: string, to: string): void {
  intervalOf(call, form, from, to)
  const { kind = 'rank' } = form
  const options = new Arguments(call.argv, call.position)
  if (kind === 'rank') options.accept('withscores')
  else {
    while (options.hasMore) {
      if (kind === 'score' && options.accept('withscores')) continue
      options.choice(['limit'])
      for (const number of options.take(2)) toInteger(number)
    }
  }
  options.end()
}

/** Reads `key from to [options]` and looks the entries up. */
function select(call: Call, form: RangeForm): Selection {
  const [key, from, to] = call.take(3)
  if (call.engine.traits.zrangeTakesOnlyRanks) checkFixedForm(call, form, from, to)
  let { kind, reverse } = form
  let withScores = false
  let offset = 0
  let count = -1
  while (call.hasMore) {
    const word = call.keyword()
    if (word === 'withscores' && !form.stores) withScores = true
    else if (word === 'limit' && call.remaining >= 2) [offset, count] = [call.integer(), call.integer()]
    else if (word === 'rev' && reverse === undefined) reverse = true
    else if (word === 'byscore' && !kind) kind = 'score'
    else if (word === 'bylex' && !kind) kind = 'lex'
    else throw syntaxError()
  }
  kind ??= 'rank'
  reverse ??= false
  if (kind === 'rank' && count !== -1) {
    throw error('syntax error, LIMIT is only supported in combination with either BYSCORE or BYLEX')
  }
  if (kind === 'lex' && withScores) throw error('syntax error, WITHSCORES not supported in combination with BYLEX')

  const interval = intervalOf(call, { kind, reverse }, from, to)
  const zset = call.db.read(key, SortedSetValue)
  if (!zset) return { entries: [], kind, withScores }
  const { start, end } = interval(zset, { reverse, offset, count })
  reserveElements(call, Math.max(end - start, 0) * (withScores || form.stores ? 2 : 1))
  return { entries: zset.slice(start, end, reverse), kind, withScores }
}

function range(call: Call, form: RangeForm): Reply {
  const { entries, withScores } = select(call, form)
  return entriesReply(entries, withScores)
}

function countRange(call: Call, kind: IntervalKind): number {
  const key = call.next()
  const interval = parseInterval(kind, call.next(), call.next(), call.engine.traits)
  const zset = call.db.read(key, SortedSetValue)
  if (!zset) return 0
  const { start, end } = interval(zset)
  return end - start
}

function removeRange(call: Call, kind: IntervalKind): number {
  const key = call.next()
  const interval = parseInterval(kind, call.next(), call.next(), call.engine.traits)
  const zset = call.db.edit(key, SortedSetValue)
  if (!zset) return 0
  const { start, end } = interval(zset)
  const removed = zset.extract(start, end).length
  if (removed > 0) call.db.changed(key, `zremrangeby${kind}`, removed)
  return removed
}

export const rangeHandlers: Handlers = {
  zrange: (call) => range(call, {}),
  zrevrange: (call) => range(call, { kind: 'rank', reverse: true }),
  zrangebyscore: (call) => range(call, { kind: 'score', reverse: false }),
  zrevrangebyscore: (call) => range(call, { kind: 'score', reverse: true }),
  zrangebylex: (call) => range(call, { kind: 'lex', reverse: false }),
  zrevrangebylex: (call) => range(call, { kind: 'lex', reverse: true }),
  zcount: (call) => countRange(call, 'score'),
  zlexcount: (call) => countRange(call, 'lex'),
  zremrangebyrank: (call) => removeRange(call, 'rank'),
  zremrangebyscore: (call) => removeRange(call, 'score'),
  zremrangebylex: (call) => removeRange(call, 'lex'),

  zrangestore(call) {
    const destination = call.next()
    const { entries, kind } = select(call, { stores: true })
    // Redis fills the result one member at a time, and knows their number beforehand only for ranks.
    const result = new SortedSetValue(call.engine.config.values)
    if (kind === 'rank') result.expect(entries.length)
    for (const { member, score } of entries) result.set(member, score, call.engine.traits.usesZiplists)
    call.db.store(destination, result, 'zrangestore')
    return entries.length
  },
}
