// Loads the package's chunks, each at its first use. scripts/build/chunks.mjs writes them, and the tables below.
import * as Module from 'node:module'
import { basename, dirname, join, sep } from 'node:path'
import { type ClientLibrary, findClientLibrary } from './client-library'
import { realBuiltIn, runFile, sharingModules } from './compiled-code'
import { withQuickCommander } from './quick-commander'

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

/** Gives a chunk's modules. The chunks know `folder`, which is dist/ unless they are bundled, as PACKAGE_FOLDER. */
type Loader = ((chunk: string) => Modules) & { readonly build: string; readonly folder: string | undefined }

/** The loader as Node itself loads it, outside any sandbox: one for each worker. */
function loaderOutside(filename: string, build: string): Loader | undefined {
  const load = (realBuiltIn('node:module') as typeof Module | undefined)?.createRequire(filename)
  // In watch mode, the package may have been updated since an earlier run.
  if (load && (load(filename) as Loader).build !== build) delete load.cache[filename]
  return load?.(filename) as Loader | undefined
}

export function createLoader({ build, filename, files, dependencies, resolveIoredis }: Package): Loader {
  const folder = filename !== undefined && basename(filename) === 'ioredis-double.js' ? dirname(filename) : undefined
  const outside = folder && loaderOutside(filename!, build)
  const loaded = new Map<string, Modules>()
  let client: ClientLibrary | undefined

  /** A late `require` would meet whatever a test has mocked or reset by then, so a file is read directly where it can be. */
  const loadFile = (path: string): unknown => (folder && runFile(join(folder, path), build)) || files[path]()

  function loadClient(): ClientLibrary {
    const { file, load } = findClientLibrary(filename!, resolveIoredis, (name) => dependencies[name]())
    if (file) sharingModules(dirname(file) + sep, () => withQuickCommander(() => load('ioredis/built/Redis')))
    return { file, load }
  }

  /** It is ioredis's dependency and not ours, so a strict package manager shows it only from there. */
  function requireRedisErrors(): unknown {
    // A bundle cannot look from there, but in one no test has mocked ioredis's entry, which exports the class that we need.
    if (!folder) return dependencies['ioredis/built/index.js']()
    const { file } = (client ??= loadClient())
    return file ? Module.createRequire(file)('redis-errors') : {}
  }

  function requireDependency(name: string): unknown {
    if (name in files) return loadFile(name)
    if (name.startsWith('node:')) return realBuiltIn(name) ?? dependencies[name]()
    if (name === 'redis-errors') return requireRedisErrors()
    return folder && name.startsWith('ioredis/') ? (client ??= loadClient()).load(name) : dependencies[name]()
  }

  function modulesOf(chunk: string): Modules {
    if (outside && chunk.startsWith('shared/')) return outside(chunk)
    let modules = loaded.get(chunk)
    if (!modules)
      loaded.set(chunk, (modules = (loadFile(`./chunks/${chunk}.js`) as Chunk)(requireDependency, modulesOf)))
    return modules
  }

  return Object.assign(modulesOf, { build, folder })
}
