// Vitest and node:test start a process for each test file, and V8 would compile our code anew in each. Its compiled
// form is therefore kept in node_modules/.cache. The cache only saves time: any failure to use it is passed over.
import { mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs'
import { basename, dirname, join, sep } from 'node:path'
import { setTimeout } from 'node:timers'
import { Script } from 'node:vm'

/** As they were before a test could replace them. */
const real = { mkdirSync, readFileSync, renameSync, setTimeout, statSync, writeFileSync }

/** A shorter source is compiled sooner than its cache is read. */
const SHORTEST_CACHED = 4096

/**
 * V8 compiles a function at its first call, so a cache holds only what has run. This many processes each add theirs:
 * one test file says little about the next.
 */
const CONTRIBUTORS = 8

/** Some runners kill their workers without notice, so the first contributor also saves at each of these ages. */
const SAVE_AFTER_MS = [30, 100, 300, 1000]

interface Cached {
  readonly data: Buffer
  /** How many processes have added to it. */
  readonly contributors: number
}

const savesAtEnd: (() => void)[] = []

function saveAll(): void {
  for (const save of savesAtEnd.splice(0)) save()
}

/** Vitest kills its workers, but from 3.2 it waits for their listeners first. */
function atEnd(save: () => void): void {
  if (savesAtEnd.push(save) > 1) return
  const worker = (globalThis as { __vitest_worker__?: { onCleanup?(listener: () => void): void } }).__vitest_worker__
  if (worker?.onCleanup) worker.onCleanup(saveAll)
  else process.once('exit', saveAll)
}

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
  const { size, mtimeMs } = real.statSync(path)
  return Buffer.from(`${build} ${size} ${mtimeMs}\n`)
}

/** The file is the stamp, a byte that counts its contributors, and V8's data. */
function read(file: string, stamp: Buffer): Cached | undefined {
  try {
    const saved = real.readFileSync(file)
    if (!saved.subarray(0, stamp.length).equals(stamp)) return undefined
    return { contributors: saved.readUInt8(stamp.length), data: saved.subarray(stamp.length + 1) }
  } catch {
    return undefined
  }
}

function write(file: string, stamp: Buffer, { data, contributors }: Cached): void {
  const temporary = `${file}.${process.pid}`
  real.mkdirSync(dirname(file), { recursive: true })
  // Only one thread can create it, so no other's bytes get into a file that is renamed.
  real.writeFileSync(temporary, Buffer.concat([stamp, Buffer.of(contributors), data]), { flag: 'wx' })
  real.renameSync(temporary, file)
}

/** `text` is what the file at `path` holds, in the package's `build`. */
export function compileWithCache(text: string, path: string, build: string): Script {
  const file = text.length >= SHORTEST_CACHED && cacheFileFor(path)
  if (!file) return new Script(text, { filename: path })
  const stamp = stampOf(path, build)
  const cached = read(file, stamp)
  const script = new Script(text, { filename: path, cachedData: cached?.data })
  const earlier = script.cachedDataRejected ? undefined : cached
  const contributors = (earlier?.contributors ?? 0) + 1
  let fullest = earlier?.data
  const save = (): void => {
    try {
      const data = script.createCachedData()
      // In a long run V8 drops the code of functions that have fallen out of use, such as those that only load.
      if (!fullest || data.length > fullest.length) fullest = data
      write(file, stamp, { data: fullest, contributors })
    } catch {
      // The folder may be read-only, or the runtime may have no such cache.
    }
  }
  if (!earlier) for (const age of SAVE_AFTER_MS) real.setTimeout(save, age).unref()
  if (contributors <= CONTRIBUTORS) atEnd(save)
  return script
}
