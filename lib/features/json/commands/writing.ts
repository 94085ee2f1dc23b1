import { error, syntaxError, unsupported } from '../../../engine/errors'
import { CommandError, OK, type Reply } from '../../../protocol/reply'
import type { Path } from '../path/path'
import { placeOf, select } from '../path/select'
import { canSet, merged, outermost, type Place, valueAt, withoutValueAt, withValueAt } from '../value/changes'
import { EMPTY_ARRAY, EMPTY_OBJECT, isContainer, type Json, JsonArray, JsonObject } from '../value/json'
import { isNumber, magnitudeOf } from '../value/numbers'
import { missingKey } from './errors'
import type { JsonHandlers, Request } from './request'

type Condition = 'nx' | 'xx' | undefined

const notAtRoot = (): CommandError => error('new objects must be created at the root')

const placesOf = (request: Request, root: Json, path: Path): Place[] => request.placesOf(request.select(root, path))

/** Where `path` would add a member: one place, or none if its parent is no object. */
function newPlaces(root: Json, path: Path): Place[] {
  if (!path.isStatic) throw new CommandError('Err wrong static path')
  const last = path.selectors.at(-1)!
  if (last.kind !== 'names') throw error('array index out of range')
  const parents = select(root, path.selectors.slice(0, -1)).filter(({ value }) => value instanceof JsonObject)
  return parents.map((parent) => [...placeOf(parent), last.names[0]])
}

/** Where a value goes: to the matches if there are any, and otherwise to a new member. */
function targetsOf(request: Request, root: Json | undefined, path: Path, condition?: Condition): Place[] {
  if (root === undefined) {
    if (condition === 'xx') return []
    if (!path.isRoot) throw notAtRoot()
    return [[]]
  }
  const existing = placesOf(request, root, path)
  if (condition === 'nx') return existing.length > 0 && path.isStatic ? [] : newPlaces(root, path)
  return existing.length > 0 || condition === 'xx' ? existing : newPlaces(root, path)
}

function withValueAtAll(root: Json | undefined, places: readonly Place[], value: Json): Json {
  return outermost(places).reduce((changed, place) => withValueAt(changed, place, value), root ?? null)
}

/** What follows FORMAT, for a value that is given. */
function readInputFormat(request: Request): void {
  const format = request.next().toLowerCase()
  if (format === 'bson') throw unsupported('FORMAT BSON')
  if (format !== 'json' && format !== 'string') throw error('wrong format')
}

function set(request: Request): Reply {
  const [key, path, text] = [request.next(), request.path(), request.text()]
  let condition: Condition
  while (request.call.hasMore) {
    const word = request.call.keyword()
    if (word === 'format') readInputFormat(request)
    else if ((word === 'nx' || word === 'xx') && !condition) condition = word
    else throw syntaxError()
  }
  const root = request.open(key)
  const value = request.parse(text)
  const places = targetsOf(request, root, path, condition)
  if (places.length === 0) return null
  request.save(key, withValueAtAll(root, places, value), 'json.set')
  return OK
}

/** Every path is resolved before the first write. One that an earlier write has removed is skipped. */
function mset(request: Request): Reply {
  request.needs(3)
  const roots = new Map<string, Json | undefined>()
  const writes: { key: string; places: Place[]; value: Json }[] = []
  while (request.call.hasMore) {
    const [key, path, text] = [request.next(), request.path(), request.text()]
    roots.set(key, request.open(key))
    writes.push({ key, places: targetsOf(request, roots.get(key), path), value: request.parse(text) })
  }
  const results = writes.flatMap(({ key, places, value }) => {
    const remaining = places.filter((place) => canSet(roots.get(key) ?? null, place))
    if (remaining.length === 0) return []
    const root = withValueAtAll(roots.get(key), remaining, value)
    request.checkGrowth(roots.get(key), root)
    roots.set(key, root)
    return [{ key, root }]
  })
  for (const { key, root } of results) request.store(key, root, 'json.mset')
  return OK
}

function merge(request: Request): Reply {
  const [key, path, text] = [request.next(), request.path(), request.text()]
  while (request.call.accept('format')) readInputFormat(request)
  request.call.end()
  const root = request.open(key)
  const patch = request.parse(text)
  const deepestFirst = targetsOf(request, root, path).sort((a, b) => b.length - a.length)
  if (deepestFirst.length === 0) return null
  const mergeAt = (changed: Json, place: Place): Json => {
    const target = valueAt(changed, place)
    return withValueAt(changed, place, target === undefined ? patch : merged(target, patch))
  }
  request.save(key, root === undefined ? patch : deepestFirst.reduce(mergeAt, root), 'json.merge')
  return OK
}

/** An order in which no removal moves a value that is still to go: the deepest first, and then the last. */
function removalOrder(a: Place, b: Place): number {
  const indexOf = (place: Place): number => (typeof place.at(-1) === 'number' ? (place.at(-1) as number) : 0)
  return b.length - a.length || indexOf(b) - indexOf(a)
}

/** The key goes with its root, or with the last thing in it. */
function del(request: Request): Reply {
  const [key, path] = [request.next(), request.pathOrRoot()]
  const root = request.open(key)
  if (root === undefined) return 0
  const places = outermost(placesOf(request, root, path)).toSorted(removalOrder)
  if (places.length === 0) return 0
  const rest = places[0].length === 0 ? EMPTY_OBJECT : places.reduce(withoutValueAt, root)
  if (isContainer(rest) && rest.size === 0) request.deleteDocument(key)
  else request.save(key, rest, 'json.del')
  return places.length
}

/** Undefined if there is nothing to clear. */
function cleared(value: Json): Json | undefined {
  if (isNumber(value)) return magnitudeOf(value) === 0 ? undefined : 0
  if (!isContainer(value) || value.size === 0) return undefined
  return value instanceof JsonArray ? EMPTY_ARRAY : EMPTY_OBJECT
}

function clear(request: Request): Reply {
  const [key, path] = [request.next(), request.pathOrRoot()]
  const root = request.open(key)
  if (root === undefined) throw missingKey()
  const matches = request.select(root, path).filter(({ value }) => cleared(value) !== undefined)
  const places = outermost(request.placesOf(matches))
  const clearAt = (changed: Json, place: Place): Json => withValueAt(changed, place, cleared(valueAt(root, place)!)!)
  if (places.length > 0) request.save(key, places.reduce(clearAt, root), 'json.clear')
  return places.length
}

export const writingHandlers: JsonHandlers = {
  'json.set': set,
  'json.mset': mset,
  'json.merge': merge,
  'json.del': del,
  'json.forget': del,
  'json.clear': clear,
}
