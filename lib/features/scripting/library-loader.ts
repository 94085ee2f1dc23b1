import { error } from '../../engine/errors'
import type { Uses } from '../../engine/handlers'
import { splitWords } from '../../protocol/quoting'
import { realMilliseconds } from '../../runtime/real-time'
import { compile } from './compiler/compile'
import { CompileError } from './compiler/lexer'
import { errorFrom } from './conversion'
import { isScriptFlag, type ScriptFlag } from './flags'
import type { BuiltinCall } from './lua/frames'
import { Machine } from './lua/machine'
import { LuaTable } from './lua/table'
import { hashingStrings } from './lua/table-layout'
import { Builtin, type Closure, isFunction, type LuaValue, toStr } from './lua/values'
import type { Needs } from './needs'
import { apiGlobals, loadTimeMembers } from './redis-library'
import { asErrorTable, seal } from './sandbox'
import { scriptErrorsOf } from './script-errors'
import type { Program } from './script-run'

export interface LibraryFunction extends Program {
  readonly flags: ReadonlySet<ScriptFlag>
  readonly description: string | undefined
}

export interface Library {
  readonly name: string
  readonly code: string
  readonly functions: readonly LibraryFunction[]
}

const LOAD_TIMEOUT_MS = 500
const VALID_NAME = /^\w+$/
const NAME_RULE = 'names can only contain letters, numbers, or underscores(_) and must be at least one character long'

/** The name in a library's first line, and the code after it. */
export function readMetadata(code: string): { name: string; body: string } {
  if (!code.startsWith('#!')) throw error('Missing library metadata')
  const end = code.indexOf('\n')
  const [shebang, ...options] = (end < 0 ? undefined : splitWords(code.slice(0, end))) ?? []
  if (shebang === undefined) throw error('Invalid library metadata')
  let name: string | undefined
  for (const option of options) {
    if (!option.toLowerCase().startsWith('name=')) throw error(`Invalid metadata value given: ${option}`)
    if (name !== undefined) throw error('Invalid metadata value, name argument was given multiple times')
    name = option.slice('name='.length)
  }
  if (name === undefined) throw error('Library name was not given')
  if (!VALID_NAME.test(name)) throw error(`Library ${NAME_RULE}`)
  if (shebang.toLowerCase() !== '#!lua') throw error(`Engine '${shebang.slice(2)}' not found`)
  return { name, body: code.slice(end) }
}

/** A wrong use of `redis.register_function`, in the words of Redis 8.0.2. */
class Misuse extends Error {}

function refuse(message: string): never {
  throw new Misuse(message)
}

function readFlags(list: LuaValue): Set<ScriptFlag> {
  if (!(list instanceof LuaTable))
    refuse('flags argument to redis.register_function must be a table representing function flags')
  const flags = new Set<ScriptFlag>()
  for (let i = 1; list.get(i) !== undefined; i++) {
    const word = toStr(list.get(i))?.toLowerCase() ?? ''
    flags.add(isScriptFlag(word) ? word : refuse('unknown flag given'))
  }
  return flags
}

function readNamedArguments(table: LuaTable): LibraryFunction {
  let name: string | undefined
  let description: string | undefined
  let body: LuaValue
  let flags = new Set<ScriptFlag>()
  const given = (what: string, type: string): never =>
    refuse(`${what} given to redis.register_function must be a ${type}`)
  for (const [key, value] of table.entries()) {
    const field =
      toStr(key)?.toLowerCase() ?? refuse('named argument key given to redis.register_function is not a string')
    if (field === 'function_name') name = toStr(value) ?? given('function_name argument', 'string')
    else if (field === 'description') description = toStr(value) ?? given('description argument', 'string')
    else if (field === 'callback') body = isFunction(value) ? value : given('callback argument', 'function')
    else if (field === 'flags') flags = readFlags(value)
    else refuse('unknown argument given to redis.register_function')
  }
  if (name === undefined) refuse('redis.register_function must get a function name argument')
  if (body === undefined) refuse('redis.register_function must get a callback argument')
  return { kind: 'FUNCTION', name, description, flags, body }
}

function readRegistration({ args }: BuiltinCall): LibraryFunction {
  if (args.length < 1 || args.length > 2) refuse('wrong number of arguments to redis.register_function')
  const [first, body] = args
  if (args.length === 1) {
    if (first instanceof LuaTable) return readNamedArguments(first)
    refuse(
      'calling redis.register_function with a single argument is only applicable to Lua table (representing named arguments).',
    )
  }
  const name = toStr(first) ?? refuse('first argument to redis.register_function must be a string')
  if (!isFunction(body)) refuse('second argument to redis.register_function must be a function')
  return { kind: 'FUNCTION', name, description: undefined, flags: new Set(), body }
}

function compileLibrary(body: string): Closure {
  try {
    return compile(body, '@user_function')
  } catch (thrown) {
    throw thrown instanceof CompileError ? error(`Error compiling function: ${thrown.message}`) : thrown
  }
}

/**
 * Runs a library's code, which sees only a small `redis` table, and returns the functions that it
 * registered. Later they run with the full globals of `runtime`. Throws CommandError.
 */
export function registerFunctions(engine: Uses<Needs>, body: string, runtime: Machine): LibraryFunction[] {
  const { traits } = engine
  const errors = scriptErrorsOf(traits)
  const functions = new Map<string, LibraryFunction>()
  let isLoading = true
  /** With engines, the server looks at the names only when the code has run. */
  let lateProblem: string | undefined

  function add(registered: LibraryFunction): void {
    let problem: string | undefined
    if (!VALID_NAME.test(registered.name))
      problem = `${traits.hasScriptingEngines ? 'Function' : 'Library'} ${NAME_RULE}`
    else if (functions.has(registered.name)) problem = 'Function already exists in the library'
    if (problem && !traits.hasScriptingEngines) refuse(problem)
    lateProblem ??= problem
    functions.set(registered.name, registered)
  }

  const register = new Builtin((call) => {
    try {
      if (!isLoading) refuse('redis.register_function can only be called on FUNCTION LOAD command')
      add(readRegistration(call))
      return []
    } catch (thrown) {
      throw thrown instanceof Misuse ? errors.misuse(thrown.message) : thrown
    }
  })
  const machine = new Machine()
  machine.stringMetatable = runtime.stringMetatable
  const api = seal(LuaTable.from({ ...loadTimeMembers(engine), register_function: register }))
  for (const [name, value] of Object.entries(apiGlobals(traits, api))) machine.globals.set(name, value)
  seal(machine.globals)

  const work = machine.call(compileLibrary(body), [])
  const deadline = realMilliseconds() + LOAD_TIMEOUT_MS
  try {
    hashingStrings(traits.luaHashesWithMurmur, () => {
      while (!work.next().done) if (realMilliseconds() > deadline) throw errors.misuse('FUNCTION LOAD timeout')
    })
  } catch (thrown) {
    throw error(`Error registering functions: ${errorFrom(asErrorTable(machine.errorValue(thrown))).message}`)
  } finally {
    isLoading = false
  }
  if (lateProblem) throw error(lateProblem)
  if (functions.size === 0) throw error('No functions registered')
  return [...functions.values()]
}
