// Compiled code holds no state, so it is the one thing that the test files of a worker share. Each file runs it anew,
// in its own realm, and so has its own classes, servers, clock and settings.
import { readFileSync } from 'node:fs'
import type * as fs from 'node:fs'
import { isContext, runInThisContext, Script } from 'node:vm'
import type * as vm from 'node:vm'
import { compileWithCache } from './code-cache'

interface Shared {
  readonly scripts: Map<string, vm.Script>
  /** As it was before any test could mock it. */
  readonly readFileSync: typeof fs.readFileSync
  /** Jest's modules that are compiled once, by file. */
  readonly modules: Map<string, { source: string; parameters: string; script: vm.Script }>
  /** A module joins those if it is in one of these folders, or is loaded while `isCollecting`. */
  readonly folders: Set<string>
  isCollecting?: boolean
}

const SHARED = Symbol.for('ioredis-double.compiled')

/** A sandbox reaches its globals through a slow hook, so the built-ins that no test replaces are looked up once. */
const BUILT_INS =
  'Array,BigInt,Boolean,Buffer,DataView,Error,Float64Array,Int32Array,JSON,Map,Math,Number,Object,RegExp,Set,String,Symbol,Uint8Array,WeakMap,WeakSet'

/** Jest gives each test file a copy of `process`. */
const realProcess = runInThisContext('process') as NodeJS.Process & {
  [SHARED]?: Shared
  getBuiltinModule?(name: string): unknown
}

const isInSandbox = runInThisContext('Object') !== Object

/** One of Node's own modules, past any mock of it. Returns nothing where only `require` can tell. */
export function realBuiltIn(name: string): unknown {
  if (!isInSandbox) return undefined
  return realProcess.getBuiltinModule?.(name) ?? realProcess.mainModule?.require(name)
}

/** It is made outside the sandbox, so that it keeps no test file in memory. */
function findShared(): Shared {
  const create = '(readFileSync) => ({ scripts: new Map(), modules: new Map(), folders: new Set(), readFileSync })'
  const read = (realBuiltIn('node:fs') as typeof fs | undefined)?.readFileSync ?? readFileSync
  return (runInThisContext(create) as (read: unknown) => Shared)(read)
}

const shared = (realProcess[SHARED] ??= findShared())

/** The object by which `node:vm` knows this realm. A getter on the global object is called with it. */
function findContext(): vm.Context | undefined {
  const probe = '__ioredisDoubleProbe'
  Object.defineProperty(globalThis, probe, {
    configurable: true,
    get(this: object): object[] {
      return [this]
    },
  })
  const [context] = Reflect.get(globalThis, probe) as object[]
  Reflect.deleteProperty(globalThis, probe)
  return isContext(context) ? context : undefined
}

const context = isInSandbox ? findContext() : undefined

/**
 * What a CommonJS file that requires nothing exports. `build` tells one version of the file from another.
 * Returns nothing if it cannot be run in this realm.
 */
export function runFile(path: string, build: string): unknown {
  if (isInSandbox && !context) return undefined
  const key = `${build} ${isInSandbox} ${path}`
  let script = shared.scripts.get(key)
  if (!script) {
    const prologue = `(function (module, exports) {${isInSandbox ? `const {${BUILT_INS}} = globalThis;{` : '{'}`
    const source = `${prologue}${shared.readFileSync(path, 'utf8')}\n}})`
    script = isInSandbox ? new Script(source, { filename: path }) : compileWithCache(source, path, build)
    shared.scripts.set(key, script)
  }
  const module = { exports: {} }
  const run = (context ? script.runInContext(context) : script.runInThisContext()) as (...args: object[]) => void
  run(module, module.exports)
  return module.exports
}

/** It runs outside the sandbox, from its text, so it may use nothing but its arguments. */
function shareCompilation(outerVm: typeof vm, state: Shared): void {
  const { compileFunction } = outerVm
  const sharing: typeof compileFunction = (source, names = [], options = {}) => {
    const { filename = '', parsingContext } = options
    const parameters = names.join()
    let known = state.modules.get(filename)
    if (known?.source !== source || known.parameters !== parameters || !parsingContext) {
      const isWanted = state.isCollecting || [...state.folders].some((folder) => filename.startsWith(folder))
      // A script that is shared cannot be told how one test file imports.
      if (!parsingContext || !isWanted || source.includes('import(') || source.startsWith('#!'))
        return compileFunction(source, names, options)
      const prologue = `(function (${parameters}) {`
      const script = new outerVm.Script(`${prologue}${source}\n})`, { filename, columnOffset: -prologue.length })
      state.modules.set(filename, (known = { source, parameters, script }))
    }
    return known.script.runInContext(parsingContext) as ReturnType<typeof compileFunction>
  }
  Object.assign(outerVm, { compileFunction: sharing })
}

/**
 * Has Jest compile the modules in a folder, and those that `load` requires, once for each worker and not for each test
 * file. Jest still resolves, mocks and runs them itself. It compiles through `vm.compileFunction`, which is therefore wrapped.
 */
export function sharingModules<T>(folder: string, load: () => T): T {
  const outerVm = context && realProcess !== process && (realBuiltIn('node:vm') as typeof vm | undefined)
  if (!outerVm) return load()
  if (shared.folders.size === 0)
    (runInThisContext(`(${String(shareCompilation)})`) as typeof shareCompilation)(outerVm, shared)
  shared.folders.add(folder)
  shared.isCollecting = true
  try {
    return load()
  } finally {
    shared.isCollecting = false
  }
}
