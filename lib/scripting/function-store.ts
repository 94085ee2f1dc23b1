import type { Engine } from '../engine/engine'
import { error } from '../engine/errors'
import { type Library, type LibraryFunction, readMetadata, registerFunctions } from './library-loader'
import type { Machine } from './lua/machine'
import { LuaTable } from './lua/table'
import { redisMembers } from './redis-library'
import { createSandbox } from './sandbox'
import type { ScriptRun } from './script-run'

/** What to do with the libraries that are there already. */
export type LoadPolicy = 'append' | 'replace' | 'flush'

/** The libraries of FUNCTION LOAD, and the Lua state in which their functions run. */
export class FunctionStore {
  libraries: ReadonlyMap<string, Library> = new Map()
  /** By lower-case name. */
  private functions = new Map<string, LibraryFunction>()
  private sandbox: Machine | undefined = undefined

  constructor(
    private readonly engine: Engine,
    private readonly running: () => ScriptRun,
  ) {}

  get machine(): Machine {
    return (this.sandbox ??= createSandbox(this.engine, {
      redis: LuaTable.from(redisMembers(this.engine, this.running)),
    }))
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
    const libraries = new Map(policy === 'flush' ? [] : this.libraries)
    for (const code of sources) {
      const { name, body } = readMetadata(code)
      if (libraries.delete(name) && policy !== 'replace') throw error(alreadyExists(name))
      libraries.set(name, { name, code, functions: registerFunctions(this.engine, body, this.machine) })
    }
    this.adopt(libraries)
  }

  delete(name: string): boolean {
    const libraries = new Map(this.libraries)
    if (!libraries.delete(name)) return false
    this.adopt(libraries)
    return true
  }

  private adopt(libraries: ReadonlyMap<string, Library>): void {
    const functions = new Map<string, LibraryFunction>()
    for (const library of libraries.values()) {
      for (const { name } of library.functions) {
        if (functions.has(name.toLowerCase())) throw error(`Function ${name} already exists`)
      }
      for (const each of library.functions)
        if (!functions.has(each.name.toLowerCase())) functions.set(each.name.toLowerCase(), each)
    }
    this.libraries = libraries
    this.functions = functions
  }
}
