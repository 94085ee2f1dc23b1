import { unsupported } from '../../../engine/errors'
import { MAX_DOCUMENT_DEPTH, MAX_VALUE_DEPTH } from '../limits'
import { childOf, depthOf, EMPTY_OBJECT, type Json, type JsonArray, JsonObject, type Step } from './json'

/** The steps from the root to a value. */
export type Place = readonly Step[]

export function valueAt(root: Json, place: Place): Json | undefined {
  return place.reduce<Json | undefined>(childOf, root)
}

/** Whether there is a value to replace, or an object to add a member to. */
export function canSet(root: Json, place: Place): boolean {
  if (typeof place.at(-1) === 'string') return valueAt(root, place.slice(0, -1)) instanceof JsonObject
  return valueAt(root, place) !== undefined
}

function rebuilt(node: Json, place: Place, level: number, value: Json): Json {
  if (level === place.length) return value
  const step = place[level]
  const child = rebuilt(childOf(node, step) ?? null, place, level + 1, value)
  return typeof step === 'string' ? (node as JsonObject).with(step, child) : (node as JsonArray).with(step, child)
}

/** The new root. `canSet` must hold, and `value` be at most one command's value deeper than what it replaces. */
export function withValueAt(root: Json, place: Place, value: Json): Json {
  const room = MAX_DOCUMENT_DEPTH - place.length
  if (room <= MAX_VALUE_DEPTH && depthOf(value) > room) {
    throw unsupported(`JSON documents of more than ${MAX_DOCUMENT_DEPTH} levels`)
  }
  return rebuilt(root, place, 0, value)
}

/** The new root. The place must exist, and not be the root. */
export function withoutValueAt(root: Json, place: Place): Json {
  const step = place.at(-1)!
  const parentPlace = place.slice(0, -1)
  const parent = valueAt(root, parentPlace)
  const rest = typeof step === 'string' ? (parent as JsonObject).without(step) : (parent as JsonArray).without(step)
  return rebuilt(root, parentPlace, 0, rest)
}

/** JSON Merge Patch, RFC 7396. */
export function merged(target: Json | undefined, patch: Json): Json {
  if (!(patch instanceof JsonObject)) return patch
  let result = target instanceof JsonObject ? target : EMPTY_OBJECT
  for (const name of patch.names()) {
    const value = patch.get(name) ?? null
    result = value === null ? result.without(name) : result.with(name, merged(result.get(name), value))
  }
  return result
}

interface Visited {
  isTaken: boolean
  inner?: Map<Step, Visited>
}

/** Each place once, without those that lie inside another. */
export function outermost(places: readonly Place[]): readonly Place[] {
  if (places.length < 2) return places
  const top: Visited = { isTaken: false }
  const take = (place: Place): boolean => {
    let node = top
    for (const step of place) {
      if (node.isTaken) return false
      const inner = (node.inner ??= new Map<Step, Visited>())
      if (!inner.has(step)) inner.set(step, { isTaken: false })
      node = inner.get(step)!
    }
    if (node.isTaken) return false
    node.isTaken = true
    return true
  }
  return places.toSorted((a, b) => a.length - b.length).filter(take)
}
