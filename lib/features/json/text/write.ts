import type { Reserve } from '../limits'
import { type Json, JsonArray, JsonObject } from '../value/json'
import { Float, floatText } from '../value/numbers'

export interface Layout {
  /** Once for each level. */
  indent: string
  newline: string
  /** After a colon. */
  space: string
}

export const COMPACT: Readonly<Layout> = { indent: '', newline: '', space: '' }

/** Bytes above 127 pass through JSON.stringify unchanged, and it escapes the others as Redis does. */
function quoted(bytes: string, reserve?: Reserve): string {
  reserve?.(2 * bytes.length)
  return JSON.stringify(bytes)
}

export function toJsonText(root: Json, { indent, newline, space }: Layout = COMPACT, reserve?: Reserve): string {
  function write(value: Json, margin: string): string {
    if (typeof value === 'string') return quoted(value, reserve)
    if (typeof value !== 'object' || value === null) return String(value)
    if (value instanceof Float) return floatText(value.value)
    const [open, close] = value instanceof JsonArray ? '[]' : '{}'
    if (value.size === 0) return open + close
    const inner = margin + indent
    const parts =
      value instanceof JsonObject
        ? value.map((name, member) => `${quoted(name, reserve)}:${space}${write(member, inner)}`)
        : value.values().map((item) => write(item, inner))
    reserve?.(parts.reduce((sum, part) => sum + part.length + inner.length, 0))
    return open + inner + parts.join(`,${inner}`) + margin + close
  }
  return write(root, newline)
}
