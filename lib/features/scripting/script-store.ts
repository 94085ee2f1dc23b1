import { error } from '../../engine/errors'
import type { Uses } from '../../engine/handlers'
import type { Traits } from '../../engine/traits'
import { compile, compileFunctionBody } from './compiler/compile'
import { CompileError } from './compiler/lexer'
import { parseShebang } from './flags'
import { builtins } from './libraries/library'
import type { RandomSequence } from './libraries/math-random'
import type { Machine } from './lua/machine'
import { LuaTable } from './lua/table'
import type { LuaValue } from './lua/values'
import type { Needs } from './needs'
import { apiGlobals, redisMembers, sha1 } from './redis-library'
import { createSandbox } from './sandbox'
import { scriptErrorsOf } from './script-errors'
import type { Program, ScriptRun } from './script-run'

export interface Script extends Program {
  readonly text: string
}

/** A script as a store holds it, to be put into another. */
export interface StoredScript {
  readonly script: Script
  readonly isEvictable: boolean
  /** The peers that have sent or run it, and so count on the server having it. */
  readonly users: WeakSet<object>
}

/** Redis keeps this many of the scripts that came by EVAL. One that came by SCRIPT LOAD stays. */
const MAX_EVAL_SCRIPTS = 500

/** Compiled scripts hold no state, so all servers share them: a suite that resets between tests compiles each once. */
const compiledByVersion = new WeakMap<Traits, Map<string, Script>>()

function compileScript(text: string, name: string, traits: Traits): Script {
  let compiled = compiledByVersion.get(traits)
  if (!compiled) compiledByVersion.set(traits, (compiled = new Map()))
  let script = compiled.get(name)
  if (script) return script
  const { flags, code } = parseShebang(text, traits)
  const compileCode = traits.scriptIsFunctionBody ? compileFunctionBody : compile
  try {
    script = { kind: 'SCRIPT', name, flags, text, body: compileCode(code, '@user_script') }
  } catch (thrown) {
    throw thrown instanceof CompileError ? error(`Error compiling script (new function): ${thrown.message}`) : thrown
  }
  if (compiled.size === MAX_EVAL_SCRIPTS) compiled.clear()
  compiled.set(name, script)
  return script
}

/** The scripts of EVAL and SCRIPT LOAD, and the Lua state in which they run. */
export class ScriptStore {
  readonly scripts = new Map<string, StoredScript>()
  sourceBytes = 0
  /** The least recently used first. */
  private readonly evictable = new Set<string>()
  private sandbox: Machine | undefined = undefined

  constructor(
    private readonly engine: Uses<Needs>,
    private readonly random: RandomSequence,
    private readonly running: () => ScriptRun,
  ) {}

  get machine(): Machine {
    return (this.sandbox ??= createSandbox(this.engine.traits, this.random, this.globals()))
  }

  /** The script with this hash, which counts as a use. */
  use(hash: string, user: object | undefined): Script | undefined {
    if (this.evictable.delete(hash)) this.evictable.add(hash)
    const stored = this.scripts.get(hash)
    if (user) stored?.users.add(user)
    return stored?.script
  }

  add(text: string, isEvictable: boolean, user: object | undefined): Script {
    const hash = sha1(text)
    if (!this.scripts.has(hash))
      this.keep({ script: compileScript(text, hash, this.engine.traits), isEvictable, users: new WeakSet() })
    return this.use(hash, user)!
  }

  keep(stored: StoredScript): void {
    const { name, text } = stored.script
    if (this.scripts.has(name)) return
    if (stored.isEvictable) {
      if (this.evictable.size === MAX_EVAL_SCRIPTS) this.evictOldest()
      this.evictable.add(name)
    }
    this.scripts.set(name, stored)
    this.sourceBytes += text.length
  }

  private globals(): Record<string, LuaValue> {
    const { traits } = this.engine
    const { handler } = scriptErrorsOf(traits)
    // Leftovers of older versions and of the debugger, which scripts may still call.
    const leftovers = builtins({
      replicate_commands: () => !(traits.scriptsAreRepeatable && this.running().caller.hasWritten),
      breakpoint: () => false,
      debug: () => [],
    })
    return {
      ...apiGlobals(traits, LuaTable.from({ ...redisMembers(this.engine, this.running), ...leftovers })),
      __redis__err__handler: handler,
      ...(traits.isValkey && { __server__err__handler: handler }),
    }
  }

  private evictOldest(): void {
    const [oldest] = this.evictable
    this.evictable.delete(oldest)
    this.sourceBytes -= this.scripts.get(oldest)!.script.text.length
    this.scripts.delete(oldest)
    this.engine.counters.evictedScripts++
  }
}
