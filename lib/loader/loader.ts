// Loads the package's chunks, each at its first use. scripts/build/chunks.mjs writes them, and the tables below.
import { createRequire } from 'node:module'
import { basename, dirname, join, sep } from 'node:path'
import { realBuiltIn, runFile, shareModulesIn } from './compiled-code'

/** The exports of a chunk's modules, by the path of each under lib/. */
type Modules = Record<string, Record<string, unknown>>

type Chunk = (require: (name: string) => unknown, modulesOf: (chunk: string) => Modules) => Modules

/** Each is a `require` with a literal name, which is what a bundler can follow. */
type Requires = Record<string, () => unknown>

export interface Package {
  readonly build: string
  /** The loader's own file. In a user's bundle it is the bundle's, or none. */
  readonly filename: string | undefined
  /** By their paths from the loader. */
  readonly files: Requires
  readonly dependencies: Requires
  resolveIoredis(): string
}

/** Returns the function that gives a chunk's modules. */
export function createLoader({
  build,
  filename,
  files,
  dependencies,
  resolveIoredis,
}: Package): (chunk: string) => Modules {
  const folder = filename !== undefined && basename(filename) === 'ioredis-double.js' ? dirname(filename) : undefined
  const loaded = new Map<string, Modules>()
  let ioredisFile: string | undefined

  /** A late `require` would meet whatever a test has mocked or reset by then, so a file is read directly where it can be. */
  const loadFile = (path: string): unknown => (folder && runFile(join(folder, path), build)) || files[path]()

  function locateIoredis(): string {
    ioredisFile = resolveIoredis()
    shareModulesIn(dirname(ioredisFile) + sep)
    return ioredisFile
  }

  function requireDependency(name: string): unknown {
    if (name in files) return loadFile(name)
    if (name.startsWith('node:')) return realBuiltIn(name) ?? dependencies[name]()
    if (folder && name.startsWith('ioredis/') && !ioredisFile) locateIoredis()
    // It is ioredis's dependency and not ours, so a strict package manager shows it only from there.
    if (folder && name === 'redis-errors') return createRequire(ioredisFile ?? locateIoredis())(name)
    return dependencies[name]()
  }

  return function modulesOf(chunk: string): Modules {
    let modules = loaded.get(chunk)
    if (!modules)
      loaded.set(chunk, (modules = (loadFile(`./chunks/${chunk}.js`) as Chunk)(requireDependency, modulesOf)))
    return modules
  }
}
