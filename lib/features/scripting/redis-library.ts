import { createHash } from 'node:crypto'
import { findCommand } from '../../engine/commands/command'
import { doubleFormatOf } from '../../engine/double-format'
import { ALL_TARGETS, Target } from '../../engine/effects'
import type { Uses } from '../../engine/handlers'
import { reserve } from '../../engine/heap'
import { LogLevel } from '../../engine/log'
import { beforeNul } from '../../protocol/bytes'
import { formatDouble } from '../../protocol/double-text'
import { isErrorReply } from '../../protocol/reply'
import { errorTable, toLua } from './conversion'
import { builtins } from './libraries/library'
import type { BuiltinCall } from './lua/frames'
import { LuaTable } from './lua/table'
import { LuaError, type LuaValue, toNumber, toStr } from './lua/values'
import type { Needs } from './needs'
import type { ScriptRun } from './script-run'

export const sha1 = (bytes: string): string => createHash('sha1').update(bytes, 'latin1').digest('hex')

/** An error as Redis's own functions raise it: a table, with no position. */
export const redisError = (message: string): LuaError => new LuaError(errorTable(message))

const LOG_LEVELS = {
  LOG_DEBUG: LogLevel.debug,
  LOG_VERBOSE: LogLevel.verbose,
  LOG_NOTICE: LogLevel.notice,
  LOG_WARNING: LogLevel.warning,
}

/** A number keeps all its digits, unlike in `tostring`. */
function toArgument(value: LuaValue): string | undefined {
  if (typeof value !== 'number') return typeof value === 'string' ? value : undefined
  return Number.isNaN(value) ? '-nan' : formatDouble(value + 0)
}

/** The command that a call's arguments spell, or an error table. */
function toCommand({ args }: BuiltinCall): string[] | LuaTable {
  if (args.length === 0) return errorTable('Please specify at least one argument for this redis lib call')
  const argv: string[] = []
  for (let i = 0; i < args.length; i++) {
    const argument = toArgument(args[i])
    if (argument === undefined) return errorTable('Lua redis lib command arguments must be strings or integers')
    argv.push(argument)
  }
  return argv
}

function send(run: ScriptRun, call: BuiltinCall, raises: boolean): LuaValue {
  const argv = toCommand(call)
  const reply = argv instanceof LuaTable ? undefined : run.caller.execute(argv)
  const format = doubleFormatOf(run.call.engine.traits)
  const value = reply === undefined ? (argv as LuaTable) : toLua(reply, run.caller.client.protocol, format)
  if (raises && (reply === undefined || isErrorReply(reply))) throw new LuaError(value)
  return value
}

function textReply({ args }: BuiltinCall, build: (text: string) => LuaTable): LuaTable {
  return args.length === 1 && typeof args[0] === 'string'
    ? build(args[0])
    : errorTable('wrong number or type of arguments')
}

/** The part of `redis` that a library also has while it is being loaded. */
export function loadTimeMembers(engine: Uses<Needs>): Record<string, LuaValue> {
  const [major, minor, patch] = engine.version.split('.').map(Number)
  return {
    ...LOG_LEVELS,
    REDIS_VERSION: engine.version,
    REDIS_VERSION_NUM: (major << 16) | (minor << 8) | patch,
    ...builtins({
      log({ args }) {
        if (args.length < 2) throw redisError('redis.log() requires two arguments or more.')
        const level = toNumber(args[0])
        if (level === undefined) throw redisError('First argument must be a number (log level).')
        if (!(level > -1 && level < 4)) throw redisError('Invalid log level.')
        const words = args.slice(1).flatMap((value) => toStr(value) || [])
        reserve(words.reduce((bytes, word) => bytes + word.length, 0))
        engine.log(Math.trunc(level), words.join(' '))
        return []
      },
    }),
  }
}

/** The members of `redis` for scripts and functions. `running` gives the run that is calling. */
export function redisMembers(engine: Uses<Needs>, running: () => ScriptRun): Record<string, LuaValue> {
  return {
    ...loadTimeMembers(engine),
    REPL_NONE: 0,
    REPL_AOF: Target.aof,
    REPL_SLAVE: Target.replicas,
    REPL_REPLICA: Target.replicas,
    REPL_ALL: ALL_TARGETS,
    ...builtins({
      call: (call) => send(running(), call, true),
      pcall: (call) => send(running(), call, false),
      status_reply: (call) => textReply(call, (ok) => LuaTable.from({ ok })),
      error_reply: (call) => textReply(call, (text) => errorTable(beforeNul(text).replace(/^-?/, '-'))),

      sha1hex({ args }) {
        if (args.length !== 1) throw redisError('wrong number of arguments')
        return sha1(toStr(args[0]) ?? '')
      },

      setresp({ args }) {
        if (args.length !== 1) throw redisError('redis.setresp() requires one argument.')
        const protocol = Math.trunc(toNumber(args[0]) ?? 0)
        if (protocol !== 2 && protocol !== 3) throw redisError('RESP version must be 2 or 3.')
        running().caller.client.protocol = protocol
        return []
      },

      set_repl({ args }) {
        if (args.length !== 1) throw redisError('redis.set_repl() requires one argument.')
        const targets = Math.trunc(toNumber(args[0]) ?? 0)
        if (!(targets >= 0 && targets <= ALL_TARGETS)) {
          throw redisError('Invalid replication flags. Use REPL_AOF, REPL_REPLICA, REPL_ALL or REPL_NONE.')
        }
        engine.effects.targets = targets
        return []
      },

      acl_check_cmd(call) {
        const argv = toCommand(call)
        if (argv instanceof LuaTable) throw new LuaError(argv)
        const command = findCommand(engine.commands, argv)
        if (!command) throw redisError('Invalid command passed to redis.acl_check_cmd()')
        if (!command.acceptsLength(argv.length)) throw redisError('Wrong number of args for redis.acl_check_cmd()')
        return !engine.acl.denial(running().caller.client, command, argv)
      },
    }),
  }
}
