// Which package our `Redis` class extends. The chunks ask for the modules of ioredis 5 and 6, and get their equivalents.
import { readFileSync } from 'node:fs'
import * as Module from 'node:module'
import { join } from 'node:path'

export interface ClientLibrary {
  /** The file of its `Redis` class. There is none if the project has no client. */
  readonly file: string | undefined
  /** Takes a name such as `ioredis/built/Command`. */
  load(name: string): unknown
}

/** Where ioredis 4 keeps what later versions moved. */
const IN_IOREDIS_4: Partial<Record<string, string>> = {
  'ioredis/built/Redis': 'ioredis/built/redis/index.js',
  'ioredis/built/Command': 'ioredis/built/command',
  'ioredis/built/Pipeline': 'ioredis/built/pipeline',
}

class Missing {
  static readonly isMissing = true

  constructor() {
    throw new Error(
      "ioredis-double: its Redis and Cluster classes need ioredis or iovalkey, and neither is among the project's " +
        "dependencies. Add 'ioredis' to them, even if a library such as BullMQ has a copy of its own.",
    )
  }
}

const NONE: ClientLibrary = { file: undefined, load: () => ({ __esModule: true, default: Missing }) }

function attempt<T>(work: () => T): T | undefined {
  try {
    return work()
  } catch {
    return undefined
  }
}

/** A package manager adds ioredis, as our peer, to a project that asked only for iovalkey. */
function prefersIovalkey(): boolean {
  const manifest = attempt(() => readFileSync(join(process.cwd(), 'package.json'), 'utf8')) ?? ''
  return manifest.includes('"iovalkey"') && !manifest.includes('"ioredis"')
}

/** `filename` is the loader's. `ioredis` loads by literal names, so that a test's mapping of them applies. */
export function findClientLibrary(
  filename: string,
  resolveIoredis: () => string,
  ioredis: ClientLibrary['load'],
): ClientLibrary {
  const renamed = (rename: (name: string) => string): ClientLibrary | undefined => {
    const load = Module.createRequire(filename)
    const file = attempt(() => load.resolve(rename('ioredis/built/Redis')))
    return file === undefined ? undefined : { file, load: (name) => load(rename(name)) as unknown }
  }
  const iovalkey = (): ClientLibrary | undefined => renamed((name) => name.replace('ioredis', 'iovalkey'))
  const preferred = prefersIovalkey() && iovalkey()
  if (preferred) return preferred
  const file = attempt(resolveIoredis)
  // Where the case of names does not matter, ioredis 4's folder answers to the name.
  if (file && !/[\\/]redis[\\/]index\.js$/i.test(file)) return { file, load: ioredis }
  return renamed((name) => IN_IOREDIS_4[name] ?? name) ?? iovalkey() ?? NONE
}
