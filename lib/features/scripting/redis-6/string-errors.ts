import { error } from '../../../engine/errors'
import type { Traits } from '../../../engine/traits'
import { beforeNul } from '../../../protocol/bytes'
import type { CommandError } from '../../../protocol/reply'
import { LuaFrame } from '../lua/frames'
import type { Machine } from '../lua/machine'
import { LuaTable } from '../lua/table'
import { Builtin, LuaError, type LuaValue, toStr, typeName } from '../lua/values'
import { errorPlace } from '../sandbox'
import { worded } from '../wording'
import { GuardError } from './open-sandbox'

const WITHOUT_CODE = /^ERR (?=The user executing the script)/
/** Redis 6 quotes these with the dash and the line break of the protocol. */
const QUOTED_WHOLE = /^(OOM|READONLY|MISCONF) /
const REFUSALS = new Map([
  ['ERR Unknown Redis command called from script', 'Unknown Redis command called from Lua script'],
  [
    'ERR Wrong number of args calling Redis command from script',
    'Wrong number of args calling Redis command From Lua script',
  ],
  ['ERR This Redis command is not allowed from script', 'This Redis command is not allowed from scripts'],
  [
    'ERR Script attempted to access a non local key in a cluster node',
    'Lua script attempted to access a non local key in a cluster node',
  ],
])

/** The text for a command that was not let run, or nothing if the error is the command's own. */
function refusalText(message: string): string | undefined {
  if (QUOTED_WHOLE.test(message)) return `-${message}\r\n`
  return WITHOUT_CODE.test(message) ? message.replace(WITHOUT_CODE, '') : REFUSALS.get(message)
}

/** An error of the running library function, after the place of its caller. */
function placedTable({ frame }: Machine, text: string): LuaTable {
  const caller = frame?.parent
  const place =
    caller instanceof LuaFrame ? `${caller.closure.prototype.source}: ${caller.instruction.line}` : '=[C]: -1'
  return LuaTable.from({ err: `${place}: ${text}` })
}

/** The server's handler puts the place before an error, and itself fails on one that is not text. */
function handled(value: LuaValue, place: string | undefined): string {
  const text = toStr(value)
  if (text !== undefined) return place ? `${place}: ${text}` : text
  return `@err_handler_def:8: err_handler_def:8: attempt to concatenate local 'err' (a ${typeName(value)} value)`
}

const stringHandler = new Builtin((call) => handled(call.at(1), errorPlace(call.machine)?.join(':')))

/** The `ScriptErrors` of Redis 6, where what is thrown is a string. */
export class StringErrors {
  readonly handler = stringHandler

  constructor(private readonly traits: Traits) {}

  misuse(message: string): LuaError {
    return new LuaError(worded(this.traits, message))
  }

  complaint(machine: Machine, message: string): LuaTable {
    return placedTable(machine, worded(this.traits, message))
  }

  ofCommand(machine: Machine, message: string): LuaTable {
    const refusal = refusalText(message)
    return refusal ? placedTable(machine, refusal) : LuaTable.from({ err: message.replace(/[\r\n]/g, ' ') })
  }

  ofScript(err: string): LuaTable {
    return LuaTable.from({ err })
  }

  raised(table: LuaTable): LuaError {
    return new LuaError(table.get('err'))
  }

  uncaught(machine: Machine, thrown: unknown, scriptName: string): CommandError {
    const place = thrown instanceof GuardError ? thrown.place : errorPlace(machine)?.join(':')
    const text = beforeNul(handled(machine.errorValue(thrown), place)).replace(/[\r\n]+$/, '')
    return error(`Error running script (call to f_${scriptName}): ${text}`)
  }
}
