import { reserveElements } from '../engine/dispatch/heap-admission'
import { error, syntaxError, wrongType } from '../engine/errors'
import type { Call, Handlers } from '../engine/handlers'
import type { Traits } from '../engine/traits'
import { beforeNul } from '../protocol/bytes'
import type { Reply } from '../protocol/reply'
import { HashValue } from '../structures/hash'
import { ListValue } from '../structures/list'
import { SetValue } from '../structures/set'
import { hashTagOf, slotOf } from '../structures/slots'
import { SortedSetValue } from '../structures/sorted-set'
import { isStringValue } from '../structures/value'
import { parseWeight } from './shared/doubles'
import { sourceEntry } from './shared/source-entry'

type Needs = 'acl' | 'cluster'

type Source = ListValue | SetValue | SortedSetValue

/** Finds the value that a BY or GET pattern names for an element. */
type Lookup = (element: string) => string | null

interface Options {
  isAlpha: boolean
  isDescending: boolean
  /** A BY pattern without `*` asks for no sorting. */
  isUnsorted: boolean
  by?: Lookup
  gets: Lookup[]
  offset: number
  count: number
  destination?: string
}

const itself: Lookup = (element) => element

/** The first `*` stands for the element, and a later `->` introduces a hash field. Neither counts after a NUL. */
function compilePattern(call: Call, options: Options, pattern: string): Lookup {
  const visible = beforeNul(pattern)
  if (visible === '#') return itself
  const star = visible.indexOf('*')
  if (star < 0) return () => null
  const arrow = visible.indexOf('->', star)
  const field = arrow >= 0 && arrow + 2 < visible.length ? pattern.slice(arrow + 2) : undefined
  const prefix = pattern.slice(0, star)
  const suffix = pattern.slice(star + 1, field === undefined ? undefined : arrow)
  return (element) => {
    const value = sourceEntry(call, prefix + element + suffix, options.destination !== undefined)?.value
    if (field !== undefined) return value instanceof HashValue ? (value.get(field) ?? null) : null
    return value !== undefined && isStringValue(value) ? value.toString() : null
  }
}

function staysInSlot(pattern: string, slot: number): boolean {
  const fixed = /^[^*?[\\]*/.exec(pattern)![0]
  return (fixed === pattern || hashTagOf(fixed) !== undefined) && slotOf(fixed) === slot
}

/** A pattern reaches keys that the command does not name, so the user must be free to read them all. */
function checkPatternAccess(call: Call<Needs>, option: 'BY' | 'GET'): void {
  const pattern = call.argv[call.position - 1]
  if (call.engine.cluster && call.engine.traits.clusterRefusesSortPatterns)
    throw error(`${option} option of SORT denied in Cluster mode.`)
  if (call.engine.cluster && pattern !== '#' && !staysInSlot(pattern, slotOf(call.argv[1]))) {
    throw error(
      `${option} option of SORT denied in Cluster mode when keys formed by the pattern may be in different slots.`,
    )
  }
  if (call.engine.acl.mayReadEveryKey(call)) return
  throw error(`${option} option of SORT denied due to insufficient ACL permissions.`)
}

function readOptions(call: Call<Needs>, mayStore: boolean): Options {
  const options: Options = { isAlpha: false, isDescending: false, isUnsorted: false, gets: [], offset: 0, count: -1 }
  while (call.hasMore) {
    const word = call.keyword()
    if (word === 'asc' || word === 'desc') options.isDescending = word === 'desc'
    else if (word === 'alpha') options.isAlpha = true
    else if (word === 'get') {
      options.gets.push(compilePattern(call, options, call.next()))
      checkPatternAccess(call, 'GET')
    } else if (word === 'store' && mayStore) options.destination = call.next()
    else if (word === 'limit' && call.remaining >= 2) {
      options.offset = Math.max(call.integer(), 0)
      options.count = call.integer()
    } else if (word === 'by') {
      const pattern = call.next()
      options.by = compilePattern(call, options, pattern)
      if (beforeNul(pattern).includes('*')) checkPatternAccess(call, 'BY')
      else options.isUnsorted = true
    } else throw syntaxError()
  }
  return options
}

function readSource(call: Call, key: string, stores: boolean): Source | undefined {
  const value = sourceEntry(call, key, stores)?.value
  if (value === undefined || value instanceof ListValue || value instanceof SetValue) return value
  if (!(value instanceof SortedSetValue)) throw wrongType()
  // Sorting leaves a sorted set in the skiplist encoding.
  value.isCompact = false
  call.db.measure(key)
  return value
}

/** The elements at [start, end) in the source's own order. A set has none to reverse. */
function sliceOf(source: Source, start: number, end: number, reverse: boolean): string[] {
  if (source instanceof SetValue) return [...source.members()].slice(start, end)
  const [from, to] = reverse ? [source.size - end, source.size - start] : [start, end]
  const elements =
    source instanceof ListValue ? source.slice(from, to) : source.slice(from, to).map(({ member }) => member)
  return reverse ? elements.reverse() : elements
}

const compare = <T>(a: T, b: T): number => (a < b ? -1 : a > b ? 1 : 0)

/** Equal numbers are ordered by their elements. Equal texts keep their order, and a missing text is the lowest. */
function sorted(
  elements: string[],
  { by = itself, isAlpha, isDescending, destination }: Options,
  traits: Traits,
): string[] {
  const direction = isDescending ? -1 : 1
  const items = elements.map((element) => {
    const weight = by(element)
    if (!isAlpha) return { element, rank: weight === null ? 0 : parseWeight(weight, traits), text: element }
    // A reply is collated, which stops at a NUL. A stored result is ordered by all its bytes.
    const text = weight ?? ''
    return { element, rank: weight === null ? 0 : 1, text: destination === undefined ? beforeNul(text) : text }
  })
  if (items.some(({ rank }) => rank === undefined)) throw error("One or more scores can't be converted into double")
  items.sort((a, b) => direction * (compare(a.rank, b.rank) || compare(a.text, b.text)))
  return items.map(({ element }) => element)
}

function select(call: Call<Needs>, source: Source, options: Options): string[] {
  const start = Math.min(options.offset, source.size)
  const end = options.count < 0 ? source.size : Math.min(start + options.count, source.size)
  if (options.isUnsorted) {
    // What is stored, or seen by a script, must not depend on the arbitrary order of a set.
    const mustRepeat = options.destination !== undefined || call.client.onBehalfOf !== undefined
    if (!(mustRepeat && source instanceof SetValue)) return sliceOf(source, start, end, options.isDescending)
    options = { ...options, by: itself, isAlpha: true }
  }
  return sorted(sliceOf(source, 0, source.size, false), options, call.engine.traits).slice(start, end)
}

function sort(call: Call<Needs>, mayStore: boolean): Reply {
  const { db } = call
  const key = call.next()
  const options = readOptions(call, mayStore)
  const { gets, destination } = options
  const source = readSource(call, key, destination !== undefined)
  reserveElements(call, source?.size ?? 0)
  const elements = source ? select(call, source, options) : []
  reserveElements(call, elements.length * gets.length)
  const results = gets.length > 0 ? elements.flatMap((element) => gets.map((get) => get(element))) : elements
  if (destination === undefined) return results
  if (results.length === 0) db.delete(destination)
  else {
    const list = new ListValue(call.engine.config.values)
    const stored = results.map((result) => result ?? '')
    list.push('right', stored)
    db.set(destination, list)
    db.changed(destination, 'sortstore', list.size)
  }
  return results.length
}

export const sortHandlers: Handlers<Needs> = {
  sort: (call) => sort(call, true),
  sort_ro: (call) => sort(call, false),
}
