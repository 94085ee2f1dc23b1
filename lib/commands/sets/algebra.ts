import { Flag } from '../../engine/commands/command'
import { reserveElements } from '../../engine/dispatch/heap-admission'
import { error, wrongType } from '../../engine/errors'
import type { Call, Handlers } from '../../engine/handlers'
import { type Reply, set as setReply } from '../../protocol/reply'
import { parseInt64 } from '../../structures/numbers'
import { SetValue } from '../../structures/set'
import { readCardinalityLimit } from '../shared/multi-pop'
import { sourceEntry } from '../shared/source-entry'

const emptySet = (call: Call): SetValue => new SetValue(call.engine.config.values)

/** A missing key counts as an empty set. */
function readOperands(call: Call, keys: readonly string[]): SetValue[] {
  const missing = emptySet(call)
  return keys.map((key) => {
    const value = sourceEntry(call, key, call.command.has(Flag.write))?.value ?? missing
    if (value instanceof SetValue) return value
    throw wrongType()
  })
}

/** Adds a member to a result. Each time that the result's size doubles, the next doubling is announced. */
function add(call: Call, result: SetValue, member: string): void {
  const { size } = result
  result.add(member)
  if (result.size > size && (size & (size - 1)) === 0) reserveElements(call, 2 * size)
}

function addAll(call: Call, target: SetValue, members: Iterable<string>): SetValue {
  for (const member of members) add(call, target, member)
  return target
}

/** Up to `limit` of the members that all the sets have, in the order of the smallest set. */
function commonMembers(sets: SetValue[], limit = Infinity): string[] {
  const [smallest, ...others] = sets.sort((a, b) => a.size - b.size)
  const common: string[] = []
  for (const member of smallest.members()) {
    if (others.every((other) => other.has(member)) && common.push(member) === limit) break
  }
  return common
}

function intersection(call: Call): SetValue {
  const members = commonMembers(readOperands(call, call.rest()))
  const result = emptySet(call)
  // Leading integers keep their places too, unless the whole result is an intset.
  if (members.some((member) => parseInt64(member) === undefined)) result.encoding = 'listpack'
  return addAll(call, result, members)
}

function union(call: Call): SetValue {
  return readOperands(call, call.rest()).reduce((result, set) => addAll(call, result, set.members()), emptySet(call))
}

/** Probes the other sets for each member of the first or, where they are many and small, subtracts them from a copy. */
function difference(call: Call): SetValue {
  const [first, ...rest] = readOperands(call, call.rest())
  const others = rest.filter((set) => set.size > 0)
  const result = emptySet(call)
  if (others.includes(first)) return result

  const expectedProbes = Math.floor((first.size * (others.length + 1)) / 2)
  if (expectedProbes <= others.reduce((sum, set) => sum + set.size, first.size)) {
    for (const member of first.members()) if (!others.some((other) => other.has(member))) add(call, result, member)
  } else {
    addAll(call, result, first.members())
    for (const other of others) for (const member of other.members()) result.delete(member)
  }
  return result
}

const replyWith = (result: SetValue): Reply => setReply([...result.members()])

function store(call: Call, operation: (call: Call) => SetValue): number {
  const destination = call.next()
  const result = operation(call)
  call.db.store(destination, result, call.command.name)
  return result.size
}

export const algebraHandlers: Handlers = {
  sinter: (call) => setReply(commonMembers(readOperands(call, call.rest()))),
  sunion: (call) => replyWith(union(call)),
  sdiff: (call) => replyWith(difference(call)),
  sinterstore: (call) => store(call, intersection),
  sunionstore: (call) => store(call, union),
  sdiffstore: (call) => store(call, difference),

  sintercard(call) {
    const keyCount = call.integerIn(1, Infinity, 'numkeys should be greater than 0')
    if (keyCount > call.remaining) throw error("Number of keys can't be greater than number of args")
    const keys = call.take(keyCount)
    const limit = readCardinalityLimit(call)
    return commonMembers(readOperands(call, keys), limit).length
  },
}
