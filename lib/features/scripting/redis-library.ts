import { createHash } from 'node:crypto'
import { findCommand } from '../../engine/commands/command'
import { ALL_TARGETS, Target } from '../../engine/effects'
import type { Uses } from '../../engine/handlers'
import { reserve } from '../../engine/heap'
import { LogLevel } from '../../engine/log'
import type { Traits } from '../../engine/traits'
import { formatDouble } from '../../protocol/double-text'
import { isErrorReply } from '../../protocol/reply'
import { toLua } from './conversion'
import { builtins } from './libraries/library'
import type { BuiltinCall } from './lua/frames'
import { LuaTable } from './lua/table'
import { Builtin, type LuaValue, numberToString, toNumber, toStr } from './lua/values'
import type { Needs } from './needs'
import { type ScriptErrors, scriptErrorsOf } from './script-errors'
import type { ScriptRun } from './script-run'

export const sha1 = (bytes: string): string => createHash('sha1').update(bytes, 'latin1').digest('hex')

/** The globals by which scripts reach `api`. */
export const apiGlobals = (traits: Traits, api: LuaTable): Record<string, LuaValue> =>
  traits.isValkey ? { redis: api, server: api } : { redis: api }

const LOG_LEVELS = {
  LOG_DEBUG: LogLevel.debug,
  LOG_VERBOSE: LogLevel.verbose,
  LOG_NOTICE: LogLevel.notice,
  LOG_WARNING: LogLevel.warning,
}

/** A number keeps all its digits, unlike in `tostring`. */
function toArgument(value: LuaValue, traits: Traits): string | undefined {
  if (typeof value !== 'number') return typeof value === 'string' ? value : undefined
  if (traits.doublesHave17Digits) return numberToString(value, 17)
  return Number.isNaN(value) ? '-nan' : formatDouble(value + 0)
}

/** The command that a call's arguments spell, or what is wrong with them. */
function toCommand({ args }: BuiltinCall, traits: Traits): string[] | string {
  if (args.length === 0) return 'Please specify at least one argument for this redis lib call'
  const argv: string[] = []
  for (let i = 0; i < args.length; i++) {
    const argument = toArgument(args[i], traits)
    if (argument === undefined) return 'Lua redis lib command arguments must be strings or integers'
    argv.push(argument)
  }
  return argv
}

function send(run: ScriptRun, call: BuiltinCall, errors: ScriptErrors, raises: boolean): LuaValue {
  const { traits } = run.call.engine
  const argv = toCommand(call, traits)
  let failure: LuaTable
  if (typeof argv === 'string') failure = errors.complaint(call.machine, argv)
  else {
    const reply = run.caller.execute(argv)
    if (!isErrorReply(reply)) return toLua(reply, run.caller.client.protocol, traits)
    failure = errors.ofCommand(call.machine, reply.message)
  }
  if (raises) throw errors.raised(failure)
  return failure
}

function textReply({ args, machine }: BuiltinCall, errors: ScriptErrors, build: (text: string) => LuaTable): LuaTable {
  return args.length === 1 && typeof args[0] === 'string'
    ? build(args[0])
    : errors.complaint(machine, 'wrong number or type of arguments')
}

function versionNumber(version: string): number {
  const [major, minor, patch] = version.split('.').map(Number)
  return (major << 16) | (minor << 8) | patch
}

function versionMembers({ traits, profile: { version, release } }: Uses<Needs>): Record<string, LuaValue> {
  if (traits.scriptApiIsSmaller) return {}
  return {
    REDIS_VERSION: version,
    REDIS_VERSION_NUM: versionNumber(version),
    ...(traits.isValkey && {
      SERVER_NAME: 'valkey',
      VALKEY_VERSION: release,
      VALKEY_VERSION_NUM: versionNumber(release),
    }),
  }
}

/** The part of `redis` that a library also has while it is being loaded. */
export function loadTimeMembers(engine: Uses<Needs>): Record<string, LuaValue> {
  const errors = scriptErrorsOf(engine.traits)
  return {
    ...LOG_LEVELS,
    ...versionMembers(engine),
    ...builtins({
      log({ args }) {
        if (args.length < 2) throw errors.misuse('redis.log() requires two arguments or more.')
        const level = toNumber(args[0])
        if (level === undefined) throw errors.misuse('First argument must be a number (log level).')
        if (!(level > -1 && level < 4)) throw errors.misuse('Invalid log level.')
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
  const { traits } = engine
  const errors = scriptErrorsOf(traits)
  const checkAcl = new Builtin((call) => {
    const argv = toCommand(call, traits)
    if (typeof argv === 'string') throw errors.misuse(argv)
    const command = findCommand(engine.commands, argv)
    if (!command) throw errors.misuse('Invalid command passed to redis.acl_check_cmd()')
    if (!command.acceptsLength(argv.length) && !traits.aclCheckIgnoresArity) {
      throw errors.misuse('Wrong number of args for redis.acl_check_cmd()')
    }
    return !engine.acl.denial(running().caller.client, command, argv)
  })
  return {
    ...loadTimeMembers(engine),
    REPL_NONE: 0,
    REPL_AOF: Target.aof,
    REPL_SLAVE: Target.replicas,
    REPL_REPLICA: Target.replicas,
    REPL_ALL: ALL_TARGETS,
    ...builtins({
      call: (call) => send(running(), call, errors, true),
      pcall: (call) => send(running(), call, errors, false),
      status_reply: (call) => textReply(call, errors, (ok) => LuaTable.from({ ok })),
      error_reply: (call) => textReply(call, errors, (text) => errors.ofScript(text)),

      sha1hex({ args }) {
        if (args.length !== 1) throw errors.misuse('wrong number of arguments')
        return sha1(toStr(args[0]) ?? '')
      },

      setresp({ args }) {
        if (args.length !== 1) throw errors.misuse('redis.setresp() requires one argument.')
        const protocol = Math.trunc(toNumber(args[0]) ?? 0)
        if (protocol !== 2 && protocol !== 3) throw errors.misuse('RESP version must be 2 or 3.')
        running().caller.client.protocol = protocol
        return []
      },

      set_repl({ args }) {
        if (args.length !== 1) throw errors.misuse('redis.set_repl() requires one argument.')
        const targets = Math.trunc(toNumber(args[0]) ?? 0)
        if (!(targets >= 0 && targets <= ALL_TARGETS)) {
          throw errors.misuse('Invalid replication flags. Use REPL_AOF, REPL_REPLICA, REPL_ALL or REPL_NONE.')
        }
        engine.effects.targets = targets
        return []
      },
    }),
    ...(!traits.scriptApiIsSmaller && { acl_check_cmd: checkAcl }),
  }
}
