// V8 ends a process whose heap is full, and nothing can catch that. So whatever allocates much says so first, and is
// refused while there is still room. The heap is the process's, and so is the state here.
import type * as V8 from 'node:v8'
import { runInNewContext } from 'node:vm'
import type * as WorkerThreads from 'node:worker_threads'
import { realProcess } from '../runtime/real-time'
import { heapExhausted } from './errors'

export const MEGABYTE = 2 ** 20

/**
 * The shares of the heap that live objects may take. Data gets less, so that it can still be read. V8 gives up on a
 * heap that several collections in a row leave 80% full.
 */
export const HeapShare = { data: 0.7, work: 0.78 } as const
/** Garbage may add this share before a collection is forced, so that a nearly full heap is not collected at each look. */
export const GARBAGE_SHARE = 0.07
/** The most that V8 by default sets aside for young objects, and counts in the limit that it reports. */
const YOUNG_BYTES = 192 * MEGABYTE
/** Other runtimes only imitate `node:v8`. */
const IS_NODE = !('bun' in realProcess.versions || 'deno' in realProcess.versions)

/* eslint-disable @typescript-eslint/no-require-imports -- most processes never need these */
let v8: typeof V8 | undefined
const loadV8 = (): typeof V8 => (v8 ??= require('node:v8') as typeof V8)
const workerMegabytes = (): number | undefined =>
  (require('node:worker_threads') as typeof WorkerThreads).resourceLimits.maxOldGenerationSizeMb
/* eslint-enable @typescript-eslint/no-require-imports */

let limit: number | undefined
let collect: (() => void) | undefined

function findLimit(): number {
  const reported = loadV8().getHeapStatistics().heap_size_limit
  const options = [realProcess.env.NODE_OPTIONS, ...realProcess.execArgv].join(' ')
  const option = [...options.matchAll(/--max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1)
  const stated = (Number(option?.[1]) || workerMegabytes() || Infinity) * MEGABYTE
  const estimated = Math.max(reported - YOUNG_BYTES, reported / 2)
  // An option that was set after the process had started is not in force.
  return stated < reported && reported - stated <= 4 * YOUNG_BYTES ? stated : estimated
}

/** The bytes that long-lived objects can take in all. */
export const heapLimit = (): number => (limit ??= IS_NODE ? findLimit() : Infinity)

/** V8 gives `gc` to contexts made while its flag is on. */
function findCollector(): () => void {
  const exposed = runInNewContext('globalThis.gc') as (() => void) | undefined
  if (exposed) return exposed
  loadV8().setFlagsFromString('--expose-gc')
  const collector = runInNewContext('gc') as () => void
  loadV8().setFlagsFromString('--no-expose-gc')
  return collector
}

function collectGarbage(): void {
  // The subject of the last match stays alive, however large.
  void /^/.test('')
  ;(collect ??= findCollector())()
}

/** Whether `bytes` more would fit in a share of the heap as it is, garbage and all. It takes microseconds. */
export function fitsNow(bytes: number, share: number): boolean {
  return !IS_NODE || loadV8().getHeapStatistics().used_heap_size + bytes <= share * heapLimit()
}

/** Whether they would fit beside the live objects alone. It takes as long as a full collection. */
export function fitsAfterCollecting(bytes: number, share: number): boolean {
  if (bytes > share * heapLimit()) return false
  collectGarbage()
  return fitsNow(bytes, share)
}

export function hasRoomToWork(bytes: number): boolean {
  return fitsNow(bytes, HeapShare.work + GARBAGE_SHARE) || fitsAfterCollecting(bytes, HeapShare.work)
}

/** What the running command may still reserve before the heap is looked at. */
let credit = MEGABYTE
/** The memory outside the heap, where Node keeps buffers and long strings made from them, at its first look. */
let outsideAtFirstLook: number | undefined

/** Starts the count for a command. One that reserves under a megabyte is never refused. */
export function beginReserving(): void {
  credit = MEGABYTE
  outsideAtFirstLook = undefined
}

/** Announces about `bytes` of allocation by the running command. Throws CommandError if they would not fit. */
export function reserve(bytes: number): void {
  if ((credit -= bytes) < 0) look(bytes)
}

function hasGrownOutside(): boolean {
  if (!IS_NODE) return false
  const outside = loadV8().getHeapStatistics().external_memory
  return outside - (outsideAtFirstLook ??= outside) > Math.max(heapLimit(), 512 * MEGABYTE)
}

function look(bytes: number): void {
  credit = MEGABYTE
  if (!hasRoomToWork(bytes)) throw heapExhausted()
  if (!hasGrownOutside()) return
  collectGarbage()
  if (hasGrownOutside()) throw heapExhausted()
}
