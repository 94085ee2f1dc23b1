// The forms that errors take inside a script, and on their way out of it.
import type { Traits } from '../../engine/traits'
import { beforeNul } from '../../protocol/bytes'
import type { CommandError } from '../../protocol/reply'
import { commandErrorTable, errorFrom, errorTable } from './conversion'
import type { Machine } from './lua/machine'
import type { LuaTable } from './lua/table'
import { Builtin, LuaError } from './lua/values'
import { StringErrors } from './redis-6/string-errors'
import { asErrorTable, errorPlace } from './sandbox'
import { worded, wordedRefusal } from './wording'

/** Each `message` is a text of Redis 8.0.2, without a code. */
export interface ScriptErrors {
  /** The handler that Redis leaves among the globals. */
  readonly handler: Builtin
  /** What a function of `redis` throws when it is misused. */
  misuse(message: string): LuaError
  /** The table that one returns in place of throwing. */
  complaint(machine: Machine, message: string): LuaTable
  /** The table for the error of a command. */
  ofCommand(machine: Machine, message: string): LuaTable
  /** The table of `redis.error_reply`. */
  ofScript(text: string): LuaTable
  /** What `redis.call` throws where `redis.pcall` returns this table. */
  raised(table: LuaTable): LuaError
  /** The reply for what no `pcall` caught. The machine must still be where it was thrown. */
  uncaught(machine: Machine, thrown: unknown, scriptName: string): CommandError
}

const tableHandler = new Builtin((call) => {
  const table = asErrorTable(call.at(1))
  const [source, line] = errorPlace(call.machine) ?? []
  table.set('source', source)
  table.set('line', line)
  return table
})

/** Since Redis 7, an error is a table with an `err` field, and keeps its code. */
class TableErrors implements ScriptErrors {
  readonly handler = tableHandler

  constructor(private readonly traits: Traits) {}

  misuse(message: string): LuaError {
    return new LuaError(errorTable(worded(this.traits, message)))
  }

  complaint(_: Machine, message: string): LuaTable {
    return errorTable(worded(this.traits, message))
  }

  ofCommand(_: Machine, message: string): LuaTable {
    return commandErrorTable(wordedRefusal(this.traits, message))
  }

  ofScript(text: string): LuaTable {
    return errorTable(beforeNul(text).replace(/^-?/, '-'))
  }

  raised(table: LuaTable): LuaError {
    return new LuaError(table)
  }

  uncaught(machine: Machine, thrown: unknown, scriptName: string): CommandError {
    const table = asErrorTable(machine.errorValue(thrown))
    const place = errorPlace(machine)
    const name = this.traits.luaIsModule ? '' : ` ${scriptName},`
    return errorFrom(table, place ? ` script:${name} on ${place.join(':')}.` : '')
  }
}

export const scriptErrorsOf = (traits: Traits): ScriptErrors =>
  traits.scriptErrorsAreStrings ? new StringErrors(traits) : new TableErrors(traits)
