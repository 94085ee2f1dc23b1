import { type Json, JsonArray, JsonObject } from './json'
import { Float, isNumber, magnitudeOf } from './numbers'

/** Whatever the order of members. An integer never equals a float. */
export function isSame(a: Json, b: Json | undefined): boolean {
  if (a === b) return true
  if (a instanceof Float) return b instanceof Float && a.value === b.value
  if (a instanceof JsonArray) {
    return b instanceof JsonArray && a.size === b.size && a.values().every((each, i) => isSame(each, b.get(i)))
  }
  if (!(a instanceof JsonObject && b instanceof JsonObject) || a.size !== b.size) return false
  return a.names().every((name) => isSame(a.get(name)!, b.get(name)))
}

const order = <T>(a: T, b: T): number => (a < b ? -1 : Number(a > b))

/** For filters: negative, zero or positive, or NaN for values that differ and have no order. */
export function compare(a: Json, b: Json): number {
  if (isNumber(a) && isNumber(b)) return order(magnitudeOf(a), magnitudeOf(b))
  if (typeof a === 'string' && typeof b === 'string') return order(a, b)
  return isSame(a, b) ? 0 : NaN
}
