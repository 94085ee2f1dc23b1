import type { DataReader } from '../../engine/features'
import { toBytes } from '../../protocol/bytes'
import { CommandError } from '../../protocol/reply'
import { MAX_DOCUMENT_DEPTH, MAX_VALUE_DEPTH } from './limits'
import { parseJson } from './text/parse'
import { toJsonText } from './text/write'
import { depthOf, isContainer, type Json, JsonArray, JsonObject, type Step } from './value/json'
import { Float, integerFrom } from './value/numbers'

const JSON_VALUE = 'null, a boolean, a finite number, a string, an array or a plain object'
const LONE_SURROGATE = /\p{Surrogate}/u

/** It holds across Jest's realms. */
function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false
  const prototype: unknown = Object.getPrototypeOf(value)
  return prototype === null || Object.getPrototypeOf(prototype) === null
}

/** What a client would store by way of JSON.stringify, but what that would turn into `null` or `{}` is refused. */
function fromJavaScript(what: string, root: unknown, reader: DataReader): Json {
  function bytesOf(text: string): string {
    if (LONE_SURROGATE.test(text)) throw reader.wrong(`a string in ${what}`, 'well-formed Unicode', text)
    return toBytes(text)
  }

  function convert(given: unknown, depth: number): Json {
    const isDate = Object.prototype.toString.call(given) === '[object Date]'
    const value = isDate ? ((given as Date).toJSON() ?? NaN) : given
    if (value === null || typeof value === 'boolean') return value
    if (typeof value === 'string') return bytesOf(value)
    if (typeof value === 'number' && Number.isFinite(value)) {
      return /[.e]/.test(String(value)) ? new Float(value) : integerFrom(String(value))
    }
    if (typeof value === 'bigint') {
      const integer = integerFrom(String(value))
      if (integer instanceof Float) throw reader.wrong(`a bigint in ${what}`, 'within 64 bits', value)
      return integer
    }
    if (!Array.isArray(value) && !isPlainObject(value)) throw reader.wrong(`each part of ${what}`, JSON_VALUE, given)
    if (depth === MAX_DOCUMENT_DEPTH) throw reader.wrong(what, `at most ${depth} levels deep, without a cycle`, root)
    if (Array.isArray(value)) return JsonArray.of(Array.from(value, (item) => convert(item, depth + 1)))
    const members = Object.entries(value).filter(([, member]) => member !== undefined)
    return JsonObject.of(new Map(members.map(([name, member]) => [bytesOf(name), convert(member, depth + 1)])))
  }

  return convert(root, 0)
}

function fromText(what: string, content: unknown[], reader: DataReader): Json {
  const [text] = content
  if (content.length !== 1 || typeof text !== 'string' || LONE_SURROGATE.test(text)) {
    throw reader.wrong(`the $jsonText of ${what}`, 'an array of one well-formed string', content)
  }
  try {
    return parseJson(toBytes(text), { maxDepth: MAX_DOCUMENT_DEPTH })
  } catch (thrown) {
    if (!(thrown instanceof CommandError)) throw thrown
    throw reader.wrong(`the $jsonText of ${what}`, `valid JSON (${thrown.message})`, text)
  }
}

const subscript = (step: Step): string =>
  typeof step === 'number' ? `[${step}]` : `["${step.replace(/["\\]/g, '\\$&')}"]`

/** One command takes only so many levels, so what lies deeper is set by further ones. */
function commandsAt(key: string, path: string, root: Json): string[][] {
  if (depthOf(root) <= MAX_VALUE_DEPTH) return [['JSON.SET', key, path, toJsonText(root)]]
  const later: string[][][] = []
  function cut(value: Json, at: string, depth: number): Json {
    if (!isContainer(value)) return value
    if (depth === MAX_VALUE_DEPTH) {
      later.push(commandsAt(key, at, value))
      return null
    }
    const inner = (step: Step, child: Json): Json => cut(child, at + subscript(step), depth + 1)
    if (value instanceof JsonArray) return JsonArray.of(value.values().map((item, i) => inner(i, item)))
    return JsonObject.of(new Map(value.map((name, member) => [name, inner(name, member)])))
  }
  const top = cut(root, path, 0)
  return [['JSON.SET', key, path, toJsonText(top)], ...later.flat()]
}

/** From the content of `$json` or of `$jsonText`. Undefined if that has neither's shape. */
export function commandsToSet(
  what: string,
  key: string,
  { data, text }: { data: unknown; text: unknown },
  reader: DataReader,
): string[][] | undefined {
  if (Array.isArray(text)) return commandsAt(key, '$', fromText(what, text, reader))
  const isDocument = Array.isArray(data) || isPlainObject(data)
  return isDocument ? commandsAt(key, '$', fromJavaScript(what, data, reader)) : undefined
}
