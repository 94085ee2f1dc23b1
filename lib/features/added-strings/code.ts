import { digestOf, isComparison, satisfies } from '../../commands/strings/comparisons'
import { answerLcs, readLcsKeys, readLcsOption, type LcsOptions } from '../../commands/strings/lcs'
import { expiryOf, readOptions } from '../../commands/strings/options'
import { error, syntaxError, wrongArity } from '../../engine/errors'
import type { Call, Code, Handlers } from '../../engine/handlers'
import { inPairs } from '../../protocol/reply'
import { isStringValue, type StringValue } from '../../structures/value'

function remove(call: Call, key: string): number {
  call.db.delete(key)
  call.propagateAs(['DEL', key])
  return 1
}

/** Reads `numkeys`, and then that many keys, each followed by its value. */
function readCountedPairs(call: Call): string[] {
  const { msetexIsValkeys } = call.engine.traits
  const count = call.integerIn(1, 2 ** 31 - 1, `invalid numkeys value${msetexIsValkeys ? ' or out of range' : ''}`)
  if (count * 2 > call.remaining) throw msetexIsValkeys ? syntaxError() : error('wrong number of key-value pairs')
  return call.take(count * 2)
}

const handlers: Handlers = {
  digest(call) {
    const value = call.db.readString(call.next())
    return value === undefined ? null : digestOf(value)
  },

  delex(call) {
    const key = call.next()
    if (!call.hasMore) return Number(call.db.delete(key))
    if (call.remaining !== 2) throw wrongArity(call.command.name)
    const value = call.db.readEntry(key)?.value
    if (value === undefined) return 0
    if (!isStringValue(value)) throw error('Key should be of string type if conditions are specified')
    const comparison = call.keyword()
    if (!isComparison(comparison)) throw error('Invalid condition. Use IFEQ, IFNE, IFDEQ, or IFDNE')
    return satisfies(value, comparison, call.next()) ? remove(call, key) : 0
  },

  delifeq(call) {
    const [key, expected] = call.rest()
    return satisfies(call.db.editString(key), 'ifeq', expected) ? remove(call, key) : 0
  },

  msetex(call) {
    const { db } = call
    const items = readCountedPairs(call)
    const pairs = inPairs(items)
    const options = readOptions(call, 'msetex')
    const expiresAt = expiryOf(call, options)
    const { condition, ttl } = options
    if (condition && !pairs.every(([key]) => (db.editEntry(key) !== undefined) === (condition === 'xx'))) return 0

    const withExpiry = call.engine.traits.msetexIsValkeys ? ['set', 'expire'] : ['expire', 'set']
    const events = expiresAt === undefined ? ['set'] : withExpiry
    for (const [key, value] of pairs) {
      if (ttl === 'keepttl') db.overwrite(key, value)
      else db.set(key, value, expiresAt)
      for (const event of events) db.changed(key, event, event === 'set' ? 1 : 0)
    }
    if (expiresAt !== undefined) call.propagateAs(['MSETEX', String(pairs.length), ...items, 'PXAT', String(expiresAt)])
    return 1
  },

  stralgo(call) {
    call.choice(['lcs'])
    const options: LcsOptions = {}
    let operands: StringValue[] | undefined
    while (call.hasMore) {
      const source = call.remaining > 2 && ['keys', 'strings'].find((word) => call.accept(word))
      if (!source) readLcsOption(call, options)
      else if (operands) throw error('Either use STRINGS or KEYS')
      else operands = source === 'keys' ? readLcsKeys(call) : call.take(2)
    }
    if (!operands) throw error('Please specify two strings: STRINGS or KEYS options are mandatory')
    return answerLcs(call, operands, options)
  },
}

export const code: Code = { handlers }
