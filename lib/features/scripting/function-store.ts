import { error } from '../../engine/errors'
import type { Uses } from '../../engine/handlers'
import type { RandomSequence } from './libraries/math-random'
import { type Library, type LibraryFunction, readMetadata, registerFunctions } from './library-loader'
import type { Machine } from './lua/machine'
import { LuaTable } from './lua/table'
import type { Needs } from './needs'
import { apiGlobals, redisMembers } from './redis-library'
import { createSandbox } from './sandbox'
import type { ScriptRun } from './script-run'

/** What to do with the libraries that are there already. */
export type LoadPolicy = 'append' | 'replace' | 'flush'

/** The libraries of FUNCTION LOAD, and the Lua state in which their functions run. */
export class FunctionStore {
  readonly libraries = new Map<string, Library>()
  sourceBytes = 0
  /** By lower-case name. */
  private readonly functions = new Map<string, LibraryFunction>()
  private sandbox: Machine | undefined = undefined

  constructor(
    private readonly engine: Uses<Needs>,
    private readonly random: RandomSequence,
    private readonly running: () => ScriptRun,
  ) {}

  get machine(): Machine {
    const { engine, random, running } = this
    return (this.sandbox ??= createSandbox(
      engine.traits,
      random,
      apiGlobals(engine.traits, LuaTable.from(redisMembers(engine, running))),
    ))
  }

  get functionCount(): number {
    return this.functions.size
  }

  /** The code of each library, as it is saved. */
  get sources(): string[] {
    return [...this.libraries.values()].map(({ code }) => code)
  }

  find(name: string): LibraryFunction | undefined {
    return this.functions.get(name.toLowerCase())
  }

  /** Loads all of the libraries, or none and throws CommandError. `alreadyExists` words the error for a taken name. */
  load(
    sources: readonly string[],
    policy: LoadPolicy,
    alreadyExists = (name: string) => `Library ${name} already exists`,
  ): void {
    const removed = policy === 'flush' ? [...this.libraries.values()] : []
    const added: Library[] = []
    for (const library of removed) this.delete(library.name)
    try {
      for (const code of sources) {
        const { name, body } = readMetadata(code)
        const present = this.libraries.get(name)
        if (present && (policy !== 'replace' || added.includes(present))) throw error(alreadyExists(name))
        const library = { name, code, functions: registerFunctions(this.engine, body, this.machine) }
        if (present) removed.push(present)
        this.delete(name)
        const taken = library.functions.find((each) => this.find(each.name))
        if (taken) throw error(`Function ${taken.name} already exists`)
        this.add(library)
        added.push(library)
      }
    } catch (thrown) {
      for (const library of added) this.delete(library.name)
      for (const library of removed) this.add(library)
      throw thrown
    }
  }

  delete(name: string): boolean {
    for (const each of this.libraries.get(name)?.functions ?? []) this.functions.delete(each.name.toLowerCase())
    this.sourceBytes -= this.libraries.get(name)?.code.length ?? 0
    return this.libraries.delete(name)
  }

  private add(library: Library): void {
    this.libraries.set(library.name, library)
    this.sourceBytes += library.code.length
    for (const each of library.functions) this.functions.set(each.name.toLowerCase(), each)
  }
}
