// Replies as Lua values, and Lua values as replies.
import { doubleFormatOf } from '../../engine/double-format'
import { error } from '../../engine/errors'
import { reserve } from '../../engine/heap'
import type { Traits } from '../../engine/traits'
import { beforeNul } from '../../protocol/bytes'
import * as replies from '../../protocol/reply'
import { CommandError, inPairs, isArrayReply, type Reply } from '../../protocol/reply'
import type { Protocol } from '../../protocol/reply-writer'
import { INT64_MIN, narrow } from '../../structures/numbers'
import { LuaTable } from './lua/table'
import { type LuaValue, toStr } from './lua/values'

/** Redis gives up at about 8,000 levels, which JavaScript's stack would not reach. */
const MAX_REPLY_DEPTH = 1000
/** About what one value takes in a reply. A table that is held in many places is converted for each. */
const REPLY_ITEM_BYTES = 32
/** The field by which an error table says that INFO has counted it. */
const COUNTED = 'ignore_error_stats_update'

/** The table for an error. Text that starts with `-` brings its own code, if it has two words. */
export function errorTable(text: string): LuaTable {
  const space = text[0] === '-' ? text.indexOf(' ') : -1
  const code = space < 0 ? 'ERR' : text.slice(1, space)
  const message = space < 0 ? text.replace(/^-/, '') : text.slice(space + 1)
  return LuaTable.from({ err: beforeNul(`${code} ${message.replace(/^[\r\n]+|[\r\n]+$/g, '')}`) })
}

/** The table for the error that a command gave. */
export function commandErrorTable(message: string): LuaTable {
  const table = errorTable('-' + message.replace(/[\r\n]/g, ' '))
  table.set(COUNTED, true)
  return table
}

/** The error that a table stands for, with `suffix` after its text. */
export function errorFrom(table: LuaTable, suffix = ''): CommandError {
  const reply = new CommandError(beforeNul(toStr(table.get('err')) ?? 'ERR unknown error') + suffix)
  reply.isCounted = table.get(COUNTED) === true
  return reply
}

function pairsToTable(items: readonly Reply[], protocol: Protocol, traits: Traits): LuaTable {
  const table = new LuaTable()
  for (const [key, value] of inPairs(items)) table.set(toLua(key, protocol, traits), toLua(value, protocol, traits))
  return table
}

/** `protocol` is the one that the script chose with `redis.setresp`. */
export function toLua(reply: Reply, protocol: Protocol, traits: Traits): LuaValue {
  if (typeof reply !== 'object') return typeof reply === 'bigint' ? Number(reply) : reply
  const resp3 = protocol === 3
  if (reply === null) return resp3 ? undefined : false
  if (isArrayReply(reply)) return LuaTable.of(reply.map((item) => toLua(item, protocol, traits)))
  switch (reply.kind) {
    case 'status':
      return LuaTable.from({ ok: reply.text })
    case 'error':
      return commandErrorTable(reply.message)
    case 'null-array':
      return toLua(null, protocol, traits)
    case 'boolean':
      return resp3 ? reply.value : Number(reply.value)
    case 'double':
      return resp3 ? LuaTable.from({ double: reply.value }) : (reply.text ?? doubleFormatOf(traits)(reply.value))
    case 'bignumber':
      return resp3 ? LuaTable.from({ big_number: reply.text }) : reply.text
    case 'verbatim':
      if (!resp3 || traits.scriptApiIsSmaller) return reply.text
      return LuaTable.from({ verbatim_string: LuaTable.from({ string: reply.text, format: reply.format }) })
    case 'map':
    case 'keyed':
      if (resp3) return LuaTable.from({ map: pairsToTable(reply.items, protocol, traits) })
      return toLua(reply.kind === 'map' ? reply.items : inPairs(reply.items), protocol, traits)
    case 'pairs':
      return toLua(resp3 ? inPairs(reply.items) : reply.items, protocol, traits)
    case 'set': {
      if (!resp3) return toLua(reply.items, protocol, traits)
      const members = new LuaTable()
      for (const item of reply.items) members.set(toLua(item, protocol, traits), true)
      return LuaTable.from({ set: members })
    }
    case 'push':
    case 'sequence':
      return toLua(reply.items, protocol, traits)
    case 'attribute':
      return toLua(reply.reply, protocol, traits)
  }
}

/** A table whose field names a RESP type. */
function typedReply(table: LuaTable, convert: (value: LuaValue) => Reply, traits: Traits): Reply | undefined {
  if (typeof table.get('err') === 'string') return errorFrom(table)
  const ok = table.get('ok')
  const double = table.get('double')
  const bigNumber = table.get('big_number')
  if (typeof ok === 'string') return replies.status(beforeNul(ok))
  if (typeof double === 'number') return replies.double(double)
  if (typeof bigNumber === 'string' && !traits.scriptApiIsSmaller) return replies.bigNumber(bigNumber)

  const verbatim = table.get('verbatim_string')
  const map = table.get('map')
  const set = table.get('set')
  if (verbatim instanceof LuaTable && !traits.scriptApiIsSmaller) {
    const [text, format] = [verbatim.get('string'), verbatim.get('format')]
    if (typeof text === 'string' && typeof format === 'string') {
      return replies.verbatim(text, beforeNul(format, 3).padEnd(3))
    }
  }
  if (map instanceof LuaTable) return replies.map(map.keyList().flatMap((key) => [convert(key), convert(map.get(key))]))
  if (set instanceof LuaTable) return replies.set(set.keyList().map(convert))
  return undefined
}

export function toReply(result: LuaValue, protocol: Protocol, traits: Traits): Reply {
  let depth = 0
  /** Once the limit is met no table is entered again, so one that holds itself twice ends as quickly. */
  let isTooDeep = false

  function convertTable(table: LuaTable): Reply {
    const typed = table.mayHaveFields ? typedReply(table, convert, traits) : undefined
    if (typed !== undefined) return typed
    const items: Reply[] = []
    for (let item = table.get(1); item !== undefined; item = table.get(items.length + 1)) items.push(convert(item))
    return items
  }

  function convert(value: LuaValue): Reply {
    reserve(REPLY_ITEM_BYTES)
    if (typeof value === 'string') return value
    if (typeof value === 'boolean') return protocol === 3 ? replies.boolean(value) : value ? 1 : null
    if (typeof value === 'number') {
      if (Number.isSafeInteger(Math.trunc(value))) return Math.trunc(value) + 0
      return (Number.isFinite(value) ? narrow(BigInt(value)) : undefined) ?? INT64_MIN
    }
    if (!(value instanceof LuaTable)) return null
    if ((isTooDeep ||= depth === MAX_REPLY_DEPTH)) return error('reached lua stack limit')
    depth++
    const reply = convertTable(value)
    depth--
    return reply
  }

  return convert(result)
}
