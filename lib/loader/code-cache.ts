// Vitest and node:test start a process for each test file, and V8 would compile our code anew in each. Its compiled
// form is therefore kept in node_modules/.cache. The cache only saves time: any failure to use it is passed over.
import * as fs from 'node:fs'
import { basename, dirname, join, sep } from 'node:path'
import * as timers from 'node:timers'
import { Script } from 'node:vm'

// As they were before a test could replace them.
const { mkdirSync, readFileSync, renameSync, statSync, writeFileSync } = fs
const { setTimeout } = timers

/** V8 compiles a function at its first call, and nothing announces the end of a worker. So it is saved at each of these ages. */
const SAVE_AFTER_MS = [30, 100, 300, 1000]

/** Returns nothing unless `path` is in an installed package. */
function cacheFileFor(path: string): string | undefined {
  const modules = `${sep}node_modules${sep}`
  const end = path.lastIndexOf(modules)
  if (end < 0 || process.env.NODE_DISABLE_COMPILE_CACHE) return undefined
  const folder = join(path.slice(0, end), modules, '.cache', 'ioredis-double', `${process.version}-${process.arch}`)
  return join(folder, `${basename(dirname(path))}-${basename(path, '.js')}`)
}

/** V8 compares only the length of a source with the one that it compiled, so the cache begins with this. */
function stampOf(path: string, build: string): Buffer {
  const { size, mtimeMs } = statSync(path)
  return Buffer.from(`${build} ${size} ${mtimeMs}\n`)
}

function read(file: string, stamp: Buffer): Buffer | undefined {
  try {
    const saved = readFileSync(file)
    return saved.subarray(0, stamp.length).equals(stamp) ? saved.subarray(stamp.length) : undefined
  } catch {
    return undefined
  }
}

function save(file: string, stamp: Buffer, script: Script): void {
  const temporary = `${file}.${process.pid}`
  try {
    mkdirSync(dirname(file), { recursive: true })
    // Only one thread can create it, so no other's bytes get into a file that is renamed.
    writeFileSync(temporary, Buffer.concat([stamp, script.createCachedData()]), { flag: 'wx' })
    renameSync(temporary, file)
  } catch {
    // The folder may be read-only.
  }
}

/** `text` is what the file at `path` holds, in the package's `build`. */
export function compileWithCache(text: string, path: string, build: string): Script {
  const file = cacheFileFor(path)
  if (!file) return new Script(text, { filename: path })
  const stamp = stampOf(path, build)
  const cachedData = read(file, stamp)
  const script = new Script(text, { filename: path, cachedData })
  if (!cachedData || script.cachedDataRejected) {
    for (const age of SAVE_AFTER_MS) setTimeout(save, age, file, stamp, script).unref()
  }
  return script
}
